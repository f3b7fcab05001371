// Why this is fast: an increment must wait for the previous one to the same counter, and real
// data repeats itself. Dealing the bytes to several tables in turn lets the increments overlap.
#include "tree/counts.hpp"

#include "base/scatter.hpp"

#include <algorithm>
#include <new>

namespace huff::detail {
namespace {

constexpr size_t table_count = 4;
constexpr size_t piece_size = 32;

/// Counts `piece_size` bytes in every `period`, and all of a shorter last piece.
template <bool Scattered>
Histogram count_pieces(Bytes data, size_t period) {
    // The padding keeps a byte's counters out of each other's cache sets.
    std::array<std::array<uint32_t, alphabet_size + 8>, table_count> tables{};
    size_t offset = 0;
    for (; offset + piece_size <= data.size(); offset += period) {
        // Pieces at even steps could fall into step with the data's records, and see only padding.
        const size_t slack = std::min(period, data.size() - offset) - piece_size;
        const uint8_t* const piece = &data[offset + (Scattered ? scatter(offset, slack + 1) : 0)];
#pragma GCC unroll 8
        for (size_t i = 0; i < piece_size; i += table_count) {
            const auto four = load<uint32_t>(piece + i);
            ++tables[0][four & 0xFF];
            ++tables[1][four >> 8 & 0xFF];
            ++tables[2][four >> 16 & 0xFF];
            ++tables[3][four >> 24];
        }
    }
    for (; offset < data.size(); ++offset) {
        ++tables[0][data[offset]];
    }
    Histogram sum;
    for (size_t byte = 0; byte < alphabet_size; ++byte) {
        sum[byte] = tables[0][byte] + tables[1][byte] + tables[2][byte] + tables[3][byte];
    }
    return sum;
}

} // namespace

Histogram count_all(Bytes data) {
    // Clearing and adding up the tables would take longer than the waits that they spare.
    if (constexpr size_t few = 512; data.size() <= few) {
        Histogram counts{};
        for (const uint8_t byte : data) {
            ++counts[byte];
        }
        return counts;
    }
    return count_pieces<false>(data, piece_size);
}

Histogram count_sample(Bytes data, unsigned subsampling) {
    return subsampling == 1 ? count_all(data) : count_pieces<true>(data, subsampling * piece_size);
}

const Tree& build_tree_in(Tree& place, const Histogram& histogram) {
    ByteCounts counts;
    std::ranges::copy(histogram, counts.begin());
    return *new (&place) Tree(build_tree(counts));
}

} // namespace huff::detail

void huff::count_bytes(std::span<const std::byte> data, ByteCounts& counts) {
    using namespace detail;
    constexpr size_t step = size_t{1} << 30;
    for (size_t offset = 0; offset < data.size(); offset += step) {
        const Histogram histogram = count_all(piece_at(as_uint8(data), offset, step));
        for (size_t byte = 0; byte < alphabet_size; ++byte) {
            counts[byte] += histogram[byte];
        }
    }
}
