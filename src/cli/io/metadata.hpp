// Giving an output its source's owner, permissions and times, and never wider access.
#pragma once

#include "io/input_file.hpp"

#include <string_view>

namespace huff::cli {

/// The mode to create an output with. It stays private if copy_metadata() is to follow.
/// `source` may be null.
[[nodiscard]] mode_t initial_mode(const InputFile* source);

/// Only root can give a file away, so this falls back on the group alone. Returns whether the
/// output now has the source's group; if not, errno says why.
bool copy_owner(const FileStatus& source, int output);

/// Copies what the system allows from a regular file, and warns of unexpected errors.
void copy_metadata(const InputFile& source, int output, std::string_view output_name);

} // namespace huff::cli
