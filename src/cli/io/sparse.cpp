#include "io/sparse.hpp"

#include "io/checked_calls.hpp"

#include <algorithm>
#include <cassert>
#include <cstring>

namespace huff::cli {
namespace {

/// The unit of allocation on the usual file systems.
constexpr std::size_t hole_unit = 4096;

bool is_all_zeros(std::span<const std::byte> bytes) {
    // Comparing the bytes with themselves, shifted by one, shows that they are all equal.
    return bytes.front() == std::byte{0} &&
           std::memcmp(bytes.data(), bytes.data() + 1, bytes.size() - 1) == 0;
}

} // namespace

Stretch first_stretch(std::uint64_t offset, std::span<const std::byte> bytes) {
    assert(!bytes.empty());
    // Zeros that fill only part of a disk block are skipped too, since the next call may bring
    // zeros for the rest of it.
    const auto block_at = [&](std::size_t start) {
        const std::size_t rest_of_block = hole_unit - (offset + start) % hole_unit;
        return bytes.subspan(start, std::min(rest_of_block, bytes.size() - start));
    };
    Stretch stretch{.size = block_at(0).size(), .is_hole = is_all_zeros(block_at(0))};
    while (stretch.size < bytes.size() && is_all_zeros(block_at(stretch.size)) == stretch.is_hole) {
        stretch.size += block_at(stretch.size).size();
    }
    return stretch;
}

bool write_sparse_at(os::Handle file, std::uint64_t offset, std::span<const std::byte> bytes,
                     std::string_view name) {
    bool wrote_last_byte = false;
    while (!bytes.empty()) {
        const Stretch stretch = first_stretch(offset, bytes);
        if (!stretch.is_hole) {
            write_all_at(file, offset, bytes.first(stretch.size), name);
        }
        wrote_last_byte = !stretch.is_hole;
        offset += stretch.size;
        bytes = bytes.subspan(stretch.size);
    }
    return wrote_last_byte;
}

} // namespace huff::cli
