// Matching names against globs, as tar does.
#pragma once

#include <string>

namespace huff::cli::tar {

/// fnmatch() with `flags`, where `?` and `[...]` stand for one character of the user's locale.
[[nodiscard]] bool matches_glob(const std::string& glob, const std::string& name, int flags);

} // namespace huff::cli::tar
