// Opening a folder to reach what is in it, and listing it.
#pragma once

#include "io/descriptor.hpp"

#include <fcntl.h>

#include <optional>
#include <string>
#include <vector>

namespace huff::cli::tar {

/// Unlike O_RDONLY, this needs no right to list the folder, where the system has a flag for that.
#if defined(O_PATH)
inline constexpr int for_search = O_PATH | O_DIRECTORY;
#elif defined(O_SEARCH)
inline constexpr int for_search = O_SEARCH | O_DIRECTORY;
#else
inline constexpr int for_search = O_RDONLY | O_DIRECTORY;
#endif

/// The folder in which relative paths start: that of -C, or else the working directory.
class BaseFolder {
public:
    /// Throws a Failure if `path` cannot be opened.
    explicit BaseFolder(const std::optional<std::string>& path);

    /// For openat().
    [[nodiscard]] int get() const { return folder_.is_open() ? folder_.get() : AT_FDCWD; }

private:
    Descriptor folder_;
};

/// The names in a folder that is open for reading, in no order and without "." and "..". If that
/// fails, it returns nothing, and errno says why.
[[nodiscard]] std::optional<std::vector<std::string>> list_folder(const Descriptor& folder);

} // namespace huff::cli::tar
