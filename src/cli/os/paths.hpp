// What paths mean, where that differs between systems.
#pragma once

#include "os/file.hpp"

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace huff::cli::os {

/// `text` with "/" for every separator of the system's own. On POSIX, it is unchanged.
[[nodiscard]] std::string with_slashes(std::string text);

/// A path as the user has typed it, in the form that all other functions take.
[[nodiscard]] std::string portable_path(std::string typed);

/// The size of the part that ties `path` to a root or a drive, such as "/", "C:/" or
/// "//server/share/". It is 0 for a relative path.
[[nodiscard]] std::size_t root_size(std::string_view path);

/// The parts between slashes, without empty and "." ones.
[[nodiscard]] std::vector<std::string_view> components(std::string_view path);
/// Takes the first of those off `path`. It is empty if none is left.
std::string_view take_component(std::string_view& path);

/// The folder that holds `path`; "." for a bare name.
[[nodiscard]] std::string folder_of(const std::string& path);

/// What follows the last slash.
[[nodiscard]] std::string leaf_of(std::string_view path);

/// `folder` with a slash added, unless it ends in one. If it is a symlink, the path then stands for
/// the folder that it leads to.
[[nodiscard]] std::string with_final_slash(const std::string& folder);

/// `path` as seen from `folder`. If it is absolute, that is `path` itself.
[[nodiscard]] std::string join(const std::string& folder, const std::string& path);

/// `path` without needless components. If it is absolute, or climbs out of its folder with "..",
/// this gives only its last one.
[[nodiscard]] std::string confined_part(const std::string& path);

/// The absolute path, with every symlink resolved.
Result<std::string> real_path(const std::string& path);

/// The open file that a path such as /dev/stdout stands for. It may be a regular file, but renaming
/// over the path would replace the link in /dev instead.
[[nodiscard]] std::optional<Handle> handle_named_by(std::string_view path);

[[nodiscard]] std::string temporary_folder();

} // namespace huff::cli::os
