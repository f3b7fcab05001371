// Copying from one open regular file to a new one. `name` is what a Failure calls the copy.
#pragma once

#include "os/file.hpp"

#include <cstdint>
#include <string_view>

namespace huff::cli {

/// Copies the bytes from `start` up to `end` to the same offsets. Neither file's position moves.
void copy_bytes(os::Handle from, os::Handle to, std::uint64_t start, std::uint64_t end,
                std::string_view name);

/// Copies the content with its holes, the owner, the mode, the times and the extended attributes.
void clone_file(os::Handle from, os::Handle to, std::string_view name);

} // namespace huff::cli
