// Finding a file's holes, and leaving holes in a new file where its data is zeros.
#pragma once

#include "io/descriptor.hpp"

#include <huff/range.hpp>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace huff::cli {

/// Where an open regular file has data. If it ends in a hole, an empty extent at its end says so.
/// Nothing if it has no holes, or if the file system cannot tell. The file's position may move.
[[nodiscard]] std::optional<std::vector<Range>> data_extents(int descriptor,
                                                             const FileStatus& status);

struct Stretch {
    std::size_t size = 0;
    bool is_hole = false;
};

/// The longest start of `bytes` whose disk blocks are all zeros, or all hold data. `offset` is
/// where `bytes` go in the file. They must not be empty.
[[nodiscard]] Stretch first_stretch(std::uint64_t offset, std::span<const std::byte> bytes);

/// write_all_at(), but disk blocks of zeros are passed over. So the file must hold nothing
/// there yet. Returns whether the last byte was written; if not, the file needs set_size().
bool write_sparse_at(int descriptor, std::uint64_t offset, std::span<const std::byte> bytes,
                     std::string_view name);

/// Lets the file end in a hole.
void set_size(int descriptor, std::uint64_t size, std::string_view name);

} // namespace huff::cli
