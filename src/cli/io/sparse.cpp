#include "io/sparse.hpp"

#include "failure.hpp"

#include <unistd.h>

#include <algorithm>
#include <cassert>
#include <cerrno>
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

std::optional<std::vector<Range>> data_extents(int descriptor, const FileStatus& status) {
    constexpr off_t stat_block_size = 512;
    if (status.st_blocks >= status.st_size / stat_block_size) {
        return std::nullopt;
    }
    const auto size = static_cast<std::uint64_t>(status.st_size);
    std::vector<Range> extents;
    for (off_t end = 0; end < status.st_size;) {
        const off_t start = ::lseek(descriptor, end, SEEK_DATA);
        if ((start < 0 && errno == ENXIO) || start >= status.st_size) {
            extents.push_back({size, 0});
            break;
        }
        end = std::min(start < 0 ? start : ::lseek(descriptor, start, SEEK_HOLE), status.st_size);
        if (end <= start) {
            return std::nullopt;
        }
        extents.push_back(
            {static_cast<std::uint64_t>(start), static_cast<std::uint64_t>(end - start)});
    }
    return extents.front().length < size ? std::optional(std::move(extents)) : std::nullopt;
}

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

bool write_sparse_at(int descriptor, std::uint64_t offset, std::span<const std::byte> bytes,
                     std::string_view name) {
    bool wrote_last_byte = false;
    while (!bytes.empty()) {
        const Stretch stretch = first_stretch(offset, bytes);
        if (!stretch.is_hole) {
            write_all_at(descriptor, offset, bytes.first(stretch.size), name);
        }
        wrote_last_byte = !stretch.is_hole;
        offset += stretch.size;
        bytes = bytes.subspan(stretch.size);
    }
    return wrote_last_byte;
}

void set_size(int descriptor, std::uint64_t size, std::string_view name) {
    while (::ftruncate(descriptor, static_cast<off_t>(size)) != 0) {
        if (errno != EINTR) {
            throw Failure(name, "write", errno);
        }
    }
}

} // namespace huff::cli
