// Member names. Their normalized form has no empty or "." component and no slash at either end, and
// is "." for the top folder itself.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace huff::cli::tar {

inline constexpr std::string_view top_folder = ".";

/// The parts between slashes, without empty and "." ones.
[[nodiscard]] std::vector<std::string_view> components(std::string_view path);

/// `leaf` inside the folder with the normalized name `folder`.
[[nodiscard]] std::string child_name(std::string_view folder, std::string_view leaf);

[[nodiscard]] std::string normalized_name(std::string_view path);

/// Whether the path is absolute or has a ".." component.
[[nodiscard]] bool can_escape(std::string_view path);

/// The normalized name of what follows the last "..": a name that extraction will accept.
[[nodiscard]] std::string storable_name(std::string_view path);

/// The normalized name without the first `count` components, or nothing if none is left. As in tar,
/// a "." counts as one.
[[nodiscard]] std::optional<std::string> stripped_name(std::string_view path, unsigned count);

/// A normalized name, cut before its last component.
struct SplitName {
    explicit SplitName(std::string_view name);

    std::string folder;
    std::string leaf;
};

} // namespace huff::cli::tar
