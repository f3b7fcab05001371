#include "io/sparse.hpp"

#include "failure.hpp"
#include "io/descriptor.hpp"

#include <unistd.h>

#include <algorithm>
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

bool write_sparse_at(int descriptor, std::uint64_t offset, std::span<const std::byte> bytes,
                     std::string_view name) {
    std::size_t unwritten = 0;
    for (std::size_t block = 0; block < bytes.size();) {
        const std::size_t size =
            std::min<std::size_t>(hole_unit - (offset + block) % hole_unit, bytes.size() - block);
        // Part of a block is passed over too, since the call for its other part may do the same.
        if (is_all_zeros(bytes.subspan(block, size))) {
            write_all_at(descriptor, offset + unwritten,
                         bytes.subspan(unwritten, block - unwritten), name);
            unwritten = block + size;
        }
        block += size;
    }
    write_all_at(descriptor, offset + unwritten, bytes.subspan(unwritten), name);
    return unwritten < bytes.size();
}

void set_size(int descriptor, std::uint64_t size, std::string_view name) {
    while (::ftruncate(descriptor, static_cast<off_t>(size)) != 0) {
        if (errno != EINTR) {
            throw Failure(name, "write", errno);
        }
    }
}

} // namespace huff::cli
