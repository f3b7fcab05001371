// The one way in which a finished file of any type gets its name.
#pragma once

#include "failure.hpp"
#include "os/temporary_name.hpp"

#include <functional>
#include <string>

namespace huff::cli {

/// The name that a new file is to get, in one atomic step. An existing file of that name is
/// replaced only with `overwrite`.
struct Destination {
    /// Makes a file at the path, and never replaces one. It may run under os::DeferInterrupts.
    using Make = std::function<os::Error(os::Path)>;

    [[nodiscard]] os::Path location() const { return {base, path}; }

    /// Only a replacement needs a temporary name, and only for an instant.
    void create(bool overwrite, const Make& make) const;

    void rename_from(const os::TemporaryName& temporary, bool overwrite) const;

    os::Handle base = os::working_folder; ///< The open folder that a relative `path` starts at.
    std::string path;
    std::string name; ///< What a Failure calls it.
};

/// An output's name is taken, and -f was not given.
class AlreadyExists : public Failure {
public:
    explicit AlreadyExists(const std::string& path)
        : Failure(path, "already exists; use -f to overwrite it") {}
};

} // namespace huff::cli
