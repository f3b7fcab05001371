// The folder in which relative paths start: that of -C, or else the working directory.
#pragma once

#include "failure.hpp"
#include "os/file.hpp"

#include <optional>
#include <string>

namespace huff::cli::tar {

class BaseFolder {
public:
    /// Throws a Failure if `path` cannot be opened. Without one nothing is opened, so absolute
    /// paths need no right to the working directory.
    explicit BaseFolder(const std::optional<std::string>& path)
        : folder_(path ? checked(os::open(*path, os::OpenFor::searching), *path, "open")
                       : os::File()) {}

    [[nodiscard]] os::Handle get() const {
        return folder_.is_open() ? folder_ : os::working_folder;
    }

private:
    os::File folder_;
};

} // namespace huff::cli::tar
