// The ways a command fails, and the exit status of each.
#pragma once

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

    /// "NAME: cannot ACTION: cause; advice", from an errno value.
    Failure(std::string_view name, std::string_view action, int error_number);

    /// The errno value, or 0 if there is none.
    [[nodiscard]] int error_number() const { return error_number_; }

private:
    int error_number_ = 0;
};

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
