// Why this is fast: a radix sort, since comparisons here would be mispredicted half of the time.
#include "tree/leaves.hpp"

#include "base/bytes.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>

namespace huff::detail {
namespace {

constexpr unsigned digit_bits = 6;
constexpr size_t radix = size_t{1} << digit_bits;

/// One stable pass of a radix sort. Returns how many keys have a digit below radix - 1.
template <class Digit>
size_t sort_by_digit(std::span<const uint64_t> from, uint64_t* to, Digit digit_of) {
    std::array<uint32_t, radix> next_place{};
    for (const uint64_t key : from) {
        ++next_place[digit_of(key)];
    }
    uint32_t place = 0;
    for (uint32_t& entry : next_place) {
        place += std::exchange(entry, place);
    }
    const size_t below_highest = next_place.back();
    for (const uint64_t key : from) {
        to[next_place[digit_of(key)]++] = key;
    }
    return below_highest;
}

} // namespace

void add_sorted_leaves(const ByteCounts& counts, Tree& tree) {
    // A key is a count, followed by its byte.
    std::array<uint64_t, alphabet_size> first;
    std::array<uint64_t, alphabet_size> second;
    size_t leaves = 0;
    uint64_t used_bits = 0;
    for (size_t eight = 0; eight < alphabet_size; eight += 8) {
        const uint64_t bits =
            std::reduce(&counts[eight], &counts[eight] + 8, uint64_t{0}, std::bit_or{});
        used_bits |= bits;
        for (size_t i = 0; bits != 0 && i < 8; ++i) { // Absent bytes come in long stretches.
            first[leaves] = counts[eight + i] << 8 | (eight + i);
            leaves += counts[eight + i] != 0 ? 1U : 0U;
        }
    }

    // Most counts fit one digit, and are in place after one pass. Only the others need more.
    const size_t light = sort_by_digit({first.data(), leaves}, second.data(), [](uint64_t key) {
        return static_cast<size_t>(std::min<uint64_t>(key >> 8, radix - 1));
    });
    uint64_t* sorted = second.data();
    uint64_t* spare = first.data();
    if (constexpr size_t few = 24; leaves - light <= few) {
        std::sort(sorted + light, sorted + leaves);
    } else {
        for (unsigned shift = 8; used_bits != 0; shift += digit_bits, used_bits >>= digit_bits) {
            sort_by_digit({sorted + light, leaves - light}, spare + light, [shift](uint64_t key) {
                return static_cast<size_t>(key >> shift) % radix;
            });
            std::swap(sorted, spare);
        }
    }

    for (size_t leaf = 0; leaf < leaves; ++leaf) {
        const uint64_t key = leaf < light ? second[leaf] : sorted[leaf];
        tree.byte[leaf] = static_cast<uint8_t>(key);
        tree.weight[leaf] = key >> 8;
    }
    std::fill_n(tree.left.begin(), alphabet_size, Tree::none);
    std::fill_n(tree.right.begin(), alphabet_size, Tree::none);
    tree.leaf_count = leaves;
}

} // namespace huff::detail
