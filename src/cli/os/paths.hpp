// What paths mean, where that differs between systems.
#pragma once

#include "os/file.hpp"

#include <optional>
#include <string>
#include <string_view>

namespace huff::cli::os {

/// The folder that holds `path`; "." for a bare name.
[[nodiscard]] std::string folder_of(const std::string& path);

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
