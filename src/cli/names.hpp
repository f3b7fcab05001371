// The paths and suffixes that mean something to every command.
#pragma once

#include <string_view>

namespace huff::cli {

/// The path that stands for standard input or output, and what messages call those.
inline constexpr std::string_view standard_stream = "-";
inline constexpr std::string_view stdin_name = "(stdin)";
inline constexpr std::string_view stdout_name = "(stdout)";

inline constexpr std::string_view suffix = ".huff";
inline constexpr std::string_view archive_suffix = ".tar.huff";

/// What messages call the input at `path`.
[[nodiscard]] inline std::string_view input_name(std::string_view path) {
    return path == standard_stream ? stdin_name : path;
}

/// A file called just ".huff" has no suffix, since no name would be left without it.
[[nodiscard]] inline bool has_suffix(std::string_view path) {
    const std::string_view name = path.substr(path.rfind('/') + 1);
    return name.size() > suffix.size() && name.ends_with(suffix);
}

} // namespace huff::cli
