// The .huff at the end of a compressed file's name.
#pragma once

#include "batch/job.hpp"

#include <optional>
#include <string>
#include <string_view>

namespace huff::cli {

inline constexpr std::string_view suffix = ".huff";
inline constexpr std::string_view archive_suffix = ".tar.huff";

/// A file called just ".huff" has no suffix, since no name would be left without it.
[[nodiscard]] inline bool has_suffix(std::string_view path) {
    const std::string_view name = path.substr(path.rfind('/') + 1);
    return name.size() > suffix.size() && name.ends_with(suffix);
}

/// The default output for `path`, or nothing if a compressed file's name gives no hint.
[[nodiscard]] inline std::optional<std::string> output_name(std::string_view path, InputKind kind) {
    if (kind == InputKind::original) {
        return std::string(path).append(suffix);
    }
    if (!has_suffix(path)) {
        return std::nullopt;
    }
    const std::string name(path.substr(0, path.size() - suffix.size()));
    return name == standard_stream ? "./-" : name;
}

} // namespace huff::cli
