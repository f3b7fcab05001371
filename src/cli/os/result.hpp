// How the layer for the operating system reports failure.
//
// Only the folder os/ includes the system's headers. Its own headers use just our types, and posix/
// and windows/ each implement them. The layer prints nothing and throws nothing but std::bad_alloc:
// a call returns its error, and the caller words it.
#pragma once

#include <system_error>
#include <utility>

namespace huff::cli::os {

/// True if a call failed. Compare it with a std::errc, which means the same on every system.
using Error = std::error_code;

/// A value, or the error that explains why there is none. It is true if it holds a value.
template <class Value>
class [[nodiscard]] Result {
public:
    Result(Value value) : value_(std::move(value)) {}
    Result(Error error) : error_(error) {}

    explicit operator bool() const { return !error_; }
    [[nodiscard]] Error error() const { return error_; }

    /// After a failure, these give a default Value.
    Value& operator*() { return value_; }
    const Value& operator*() const { return value_; }
    const Value* operator->() const { return &value_; }

private:
    Value value_{};
    Error error_;
};

/// There is no file of that name.
[[nodiscard]] inline bool is_missing(Error error) {
    return error == std::errc::no_such_file_or_directory;
}

/// The same, or the way to it passes through a file or a loop of symlinks.
[[nodiscard]] inline bool leads_nowhere(Error error) {
    return is_missing(error) || error == std::errc::not_a_directory ||
           error == std::errc::too_many_symbolic_link_levels;
}

/// The system or the file system has no such feature.
[[nodiscard]] inline bool is_unsupported(Error error) {
    return error == std::errc::not_supported || error == std::errc::function_not_supported;
}

[[nodiscard]] inline bool is_forbidden(Error error) {
    return error == std::errc::permission_denied || error == std::errc::operation_not_permitted;
}

[[nodiscard]] bool is_over_quota(Error error);
/// A sector cannot be read, or its checksum fails.
[[nodiscard]] bool is_bad_sector(Error error);

} // namespace huff::cli::os
