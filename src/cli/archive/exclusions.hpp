// The --exclude patterns, which work like tar's.
#pragma once

#include "archive/glob.hpp"

#include <string>
#include <vector>

namespace huff::cli::tar {

/// A glob may match from the start of any component to the end of the name, and its `*` also
/// matches slashes. One that starts with "./" or "/" must match the whole name.
class Exclusions {
public:
    explicit Exclusions(const std::vector<std::string>& globs);

    /// `prefix` is the dropped_prefix() of the normalized `name`.
    [[nodiscard]] bool excludes(const std::string& prefix, const std::string& name) const;

    /// Also true if a folder above it is excluded. A walk never enters such a folder, but names
    /// from an archive or a list need this.
    [[nodiscard]] bool excludes_with_folders(const std::string& prefix,
                                             const std::string& name) const;

private:
    [[nodiscard]] bool matches(const std::string& prefix, const std::string& name,
                               GlobExtent extent) const;

    std::vector<Glob> globs_;
};

} // namespace huff::cli::tar
