// The ways a command fails, and the exit status of each.
#pragma once

#include "os/result.hpp"
#include "tar/tar_error.hpp"

#include <exception>
#include <functional>
#include <stdexcept>
#include <string_view>

namespace huff::cli {

inline constexpr int exit_success = 0;
inline constexpr int exit_failure = 1;
inline constexpr int exit_usage = 2;

/// Work on one file failed. what() is the whole message, safe to print.
class Failure : public std::runtime_error {
public:
    /// "NAME: cause". `name` is raw and gets escaped; `cause` is printed as it is.
    Failure(std::string_view name, std::string_view cause);

    /// "NAME: cannot ACTION: cause; advice".
    Failure(std::string_view name, std::string_view action, os::Error error);
    /// Words the error, with advice. `archive` is the name of the file that holds the tar.
    Failure(std::string_view archive, const tar::TarError& error);

    /// The system's error, if there was one.
    [[nodiscard]] os::Error error() const { return error_; }

private:
    os::Error error_;
};

/// Throws "NAME: cannot ACTION: ..." if a call to the system has failed.
inline void check(os::Error error, std::string_view name, std::string_view action) {
    if (error) {
        throw Failure(name, action, error);
    }
}

/// The same for a call that gives a value.
template <class Value>
[[nodiscard]] Value checked(os::Result<Value> result, std::string_view name,
                            std::string_view action) {
    check(result.error(), name, action);
    return std::move(*result);
}

/// The command line makes no sense. Ends the program with exit_usage; what() is printed as it is.
class UsageError : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Whoever read our output has left, as `head` does. Ends the program without a message.
class ClosedPipe : public std::exception {};

/// What the input is taken for, which decides the advice about a damaged one.
enum class InputRole { file, archive };

/// Runs `work` and returns its exit status. If it fails, prints why and returns exit_failure.
/// The library's errors carry no file name, so they are blamed on `name`.
/// UsageError and ClosedPipe concern the whole program and pass through.
int report_failure(std::string_view name, const std::function<int()>& work,
                   InputRole role = InputRole::file);

} // namespace huff::cli
