// The kernels in plain C++, for any CPU. The loops avoid branching on the data, which in a
// good code is as hard to predict as a coin.
#include "kernels/plain_loops.hpp"
#include "kernels/word_kernels.hpp"

namespace huff::detail {
namespace {

void translate(const uint8_t* in, size_t size, const uint8_t* table, uint8_t first,
               unsigned /*bits*/, uint8_t* out) {
#pragma GCC unroll 8
    for (size_t i = 0; i < size; ++i) {
        out[i] = table[in[i] - first];
    }
}

template <bool KeepLeft>
size_t split(uint8_t* list, size_t size, uint8_t pivot, uint8_t* bitmap, uint8_t* right) {
    size_t rights = 0;
    for (size_t start = 0; start < size; start += 8) {
        size_t bits = 0;
#pragma GCC unroll 8
        for (size_t i = 0; i < 8; ++i) {
            const uint8_t rank = list[start + i];
            const size_t goes_right = rank >= pivot ? 1 : 0;
            // Writes to both sides; only one of them moves on.
            if constexpr (KeepLeft) {
                list[start + i - rights] = rank;
            }
            right[rights] = rank;
            rights += goes_right;
            bits |= goes_right << i;
        }
        bitmap[start / 8] = static_cast<uint8_t>(bits);
        if (size - start < 8) {
            rights -= static_cast<size_t>(std::popcount(bits >> (size - start)));
        }
    }
    return rights;
}

void pack(const uint8_t* list, size_t size, uint8_t first, unsigned bits, uint8_t* out) {
    for (size_t start = 0; start < size; start += 8, out += bits) {
        uint64_t word = 0;
#pragma GCC unroll 8
        for (size_t i = 8; i-- > 0;) {
            word = word << bits | (static_cast<unsigned>(list[start + i] - first) % (1U << bits));
        }
        store(out, word);
    }
}

template <class Left>
void merge_sides(const uint8_t* bitmap, size_t size, Left left, const uint8_t* right,
                 uint8_t* out) {
    size_t rights = 0;
    for (size_t start = 0; start < size; start += 8) {
        const size_t bits = bitmap[start / 8];
#pragma GCC unroll 8
        for (size_t i = 0; i < 8; ++i) {
            const size_t from_right = bits >> i & 1;
            const size_t on_left = left(start + i - rights);
            out[start + i] =
                static_cast<uint8_t>(on_left ^ ((on_left ^ right[rights]) & (0 - from_right)));
            rights += from_right;
        }
    }
}

void merge(const uint8_t* bitmap, size_t size, const uint8_t* left, const uint8_t* right,
           uint8_t* out, const uint8_t* /*upcoming*/) {
    merge_sides(
        bitmap, size, [left](size_t i) { return left[i]; }, right, out);
}

void merge_with_leaf(const uint8_t* bitmap, size_t size, uint8_t leaf, const uint8_t* right,
                     uint8_t* out, const uint8_t* /*upcoming*/) {
    merge_sides(
        bitmap, size, [leaf](size_t) { return leaf; }, right, out);
}

void unpack(const uint8_t* in, size_t size, unsigned bits, const uint8_t* table, uint8_t* out) {
    for (size_t start = 0; start < size; start += 8, in += bits) {
        auto word = load<uint64_t>(in);
#pragma GCC unroll 8
        for (size_t i = 0; i < 8; ++i, word >>= bits) {
            out[start + i] = table[word % (1U << bits)];
        }
    }
}

void score_lags(const uint8_t* in, const uint8_t* other, uint32_t* scores) {
    for (size_t lag = 1; lag <= max_lag; ++lag) {
        uint16_t distance = 0;
        for (size_t i = 0; i < lag_piece_size; ++i) {
            const auto up = static_cast<uint8_t>(in[i] - other[i + lag]);
            const auto down = static_cast<uint8_t>(other[i + lag] - in[i]);
            const uint8_t nearer = up < down ? up : down;
            distance = static_cast<uint16_t>(distance +
                                             (nearer < max_similarity ? nearer : max_similarity));
        }
        scores[lag - 1] += static_cast<uint32_t>(max_similarity * lag_piece_size - distance);
    }
}

/// A kernel from a loop that can start part of the way in.
template <auto Loop, class... Arguments>
void from_start(Arguments... arguments) {
    Loop(0, arguments...);
}

} // namespace

constexpr Kernels portable_kernels = {
    .name = "portable",
    .translate = translate,
    .split = split<true>,
    .split_off_leaf = split<false>,
    .pack = pack,
    .count_ones = plain::count_ones,
    .merge = merge,
    .merge_with_leaf = merge_with_leaf,
    .unpack = unpack,
    .split_planes = from_start<plain::split_planes_from>,
    .join_planes = from_start<plain::join_planes_from>,
    .byte_delta = plain::byte_delta,
    .word_delta = plain::word_delta,
    .rotate = plain::rotate,
    .undo_byte_delta = from_start<plain::undo_byte_delta_from>,
    .undo_word_delta = from_start<plain::undo_word_delta_from>,
    .undo_rotate = from_start<plain::undo_rotate_from>,
    .sum_widths = plain::sum_widths,
    .mark_repeats = from_start<plain::mark_repeats_from>,
    .mark_present = plain::mark_present,
    .mark_members = from_start<plain::mark_members_from>,
    .summarize = plain::summarize,
    .score_lags = score_lags,
    .words = vector::make_word_kernels<vector::PlainWords>(),
    .hash = plain::hash,
};

} // namespace huff::detail
