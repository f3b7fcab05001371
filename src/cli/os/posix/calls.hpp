// What the POSIX files share: the bridge between the system's conventions and our types.
#pragma once

#include "os/file.hpp"

#include <fcntl.h>

#include <cerrno>

namespace huff::cli::os {

[[nodiscard]] inline int descriptor(Handle file) {
    return static_cast<int>(file);
}

/// The first argument of openat() and its kin.
[[nodiscard]] inline int base_of(Path path) {
    return path.base == working_folder ? AT_FDCWD : descriptor(path.base);
}

[[nodiscard]] inline int at_flags(Symlink symlink) {
    return symlink == Symlink::follow ? 0 : AT_SYMLINK_NOFOLLOW;
}

[[nodiscard]] inline Error error_from(int number) {
    return {number, std::generic_category()};
}

[[nodiscard]] inline Error last_error() {
    return error_from(errno);
}

/// For a system call that fails with a negative result.
[[nodiscard]] inline Error error_of(std::int64_t result) {
    return result < 0 ? last_error() : Error();
}

/// Repeats a system call that a signal interrupted.
template <typename Call>
auto uninterrupted(Call call) {
    auto result = call();
    while (result < 0 && errno == EINTR) {
        result = call();
    }
    return result;
}

} // namespace huff::cli::os
