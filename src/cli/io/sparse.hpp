// Leaving holes in a new file where its data is zeros.
#pragma once

#include "os/file.hpp"

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

namespace huff::cli {

struct Stretch {
    std::size_t size = 0;
    bool is_hole = false;
};

/// The longest start of `bytes` whose disk blocks are all zeros, or all hold data. `offset` is
/// where `bytes` go in the file. They must not be empty.
[[nodiscard]] Stretch first_stretch(std::uint64_t offset, std::span<const std::byte> bytes);

/// write_all_at(), but disk blocks of zeros are passed over. So the file must hold nothing
/// there yet. Returns whether the last byte was written; if not, the file needs os::set_size().
bool write_sparse_at(os::Handle file, std::uint64_t offset, std::span<const std::byte> bytes,
                     std::string_view name);

} // namespace huff::cli
