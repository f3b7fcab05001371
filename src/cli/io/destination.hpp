// The one way in which a finished file of any type gets its name.
#pragma once

#include "failure.hpp"
#include "io/signals.hpp"

#include <fcntl.h>

#include <functional>
#include <string>

namespace huff::cli {

/// The name that a new file is to get, in one atomic step. An existing file of that name is
/// replaced only with `overwrite`.
struct Destination {
    /// Makes a file at a path from `base`, and never replaces one. Returns 0 or an errno value.
    /// It may run under DeferSignals.
    using Make = std::function<int(const char* path)>;

    /// Only a replacement needs a temporary name, and only for an instant.
    void create(bool overwrite, const Make& make) const;

    void rename_from(const TemporaryName& temporary, bool overwrite) const;

    int base = AT_FDCWD; ///< The open folder that a relative `path` starts at.
    std::string path;
    std::string name; ///< What a Failure calls it.
};

/// The folder that holds `path`; "." for a bare name.
[[nodiscard]] std::string folder_of(const std::string& path);

/// An output's name is taken, and -f was not given.
class AlreadyExists : public Failure {
public:
    explicit AlreadyExists(const std::string& path)
        : Failure(path, "already exists; use -f to overwrite it") {}
};

} // namespace huff::cli
