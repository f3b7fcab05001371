// The pivot kernels, written once for any vector type `V` of two 16-byte lanes.
//
// Why this is fast: no loop looks at single symbols or branches on the data. One compare gives 32
// bits of a bitmap, and a few shuffles move 32 symbols one level up or down the tree. Between
// steps only the list cursors carry over, and they move by popcount.
#pragma once

#include "kernels/kernels.hpp"
#include "kernels/shuffle_tables.hpp"
#include "kernels/with_constant.hpp"

namespace huff::detail::vector {

static inline size_t ones(uint32_t bits) {
    return static_cast<size_t>(__builtin_popcount(bits));
}

/// With a mask in place of the shift, GCC takes an instruction for 16 bits, which is slower.
static inline size_t ones_in_low_half(uint32_t bits) {
    return ones(bits << 16);
}

template <class V>
void translate(const uint8_t* in, size_t size, const uint8_t* table, uint8_t first, unsigned bits,
               uint8_t* out) {
    with_constant<4, 8>(bits, [=]<size_t Bits>() {
        const typename V::template Lookup<Bits> lookup(table);
        const V offset = V::splat(first);
        size_t i = 0;
        for (; i + vector_size <= size; i += vector_size) {
            lookup(V::load(in + i) - offset).store(out + i);
        }
        for (; i < size; ++i) {
            out[i] = table[in[i] - first];
        }
    });
}

template <class V, bool KeepLeft>
size_t split(uint8_t* list, size_t size, uint8_t pivot, uint8_t* bitmap, uint8_t* right) {
    const V pivots = V::splat(pivot);
    const V reverse = V::both_lanes(reversed.data());
    const uint8_t* const low_rows = split_tables.low[0].data();
    const uint8_t* const high_rows = split_tables.high.data();
    size_t rights = 0;
    uint32_t mask = 0;
    size_t i = 0;
    for (; i < size; i += vector_size, bitmap += sizeof mask) {
        const V ranks = V::load(list + i);
        mask = ranks.mask_at_least(pivots);
        store(bitmap, mask);
        const uint32_t m0 = mask & 0xFF;
        const uint32_t m1 = mask >> 8 & 0xFF;
        const uint32_t m2 = mask >> 16 & 0xFF;
        const uint32_t m3 = mask >> 24;
        const V control = V::load_lanes(low_rows + m0 * lane_size, low_rows + m2 * lane_size) |
                          V::load_lanes(high_rows + m1 * lane_size + ones(m0),
                                        high_rows + m3 * lane_size + ones(m2));
        const V sorted = ranks.shuffle(control);
        const size_t halfway = rights + ones_in_low_half(mask);
        if constexpr (KeepLeft) { // In place: it never writes past what has been read.
            sorted.store_lanes(list + i - rights, list + i + lane_size - halfway);
        }
        sorted.shuffle(reverse).store_lanes(right + rights, right + halfway);
        rights += ones(mask);
    }
    const size_t past_end = i - size;
    return rights - ones(static_cast<uint32_t>(uint64_t{mask} >> (vector_size - past_end)));
}

template <class V>
void pack(const uint8_t* list, size_t size, uint8_t first, unsigned bits, uint8_t* out) {
    with_constant<1, 8>(bits, [=]<size_t Bits>() mutable {
        const V offset = V::splat(first);
        const V index_mask = V::splat((1U << Bits) - 1); // Bytes past the end may be anything.
        const V compact = V::both_lanes(close_gaps<Bits, 8>.data());
        for (size_t i = 0; i < size; i += vector_size, out += 4 * Bits) {
            V indices = (V::load(list + i) - offset) & index_mask;
            if constexpr (Bits < 8) {
                indices = indices.template squeeze<Bits>().shuffle(compact);
            }
            indices.store_lanes(out, out + 2 * Bits);
        }
    });
}

/// `load_left(a, b)` gives the left list from position a in one lane and from b in the other.
template <class V, class LoadLeft>
void merge_sides(const uint8_t* bitmap, size_t size, LoadLeft load_left, const uint8_t* right,
                 uint8_t* out, const uint8_t* upcoming) {
    size_t rights = 0;
#pragma GCC unroll 2
    for (size_t i = 0; i < size; i += vector_size, bitmap += 4) {
        prefetch(upcoming + i);
        const V control =
            V::load_lanes(merge_tables.low[bitmap[0]].data(), merge_tables.low[bitmap[2]].data()) +
            V::load_lanes(merge_tables.high[bitmap[1]].data(), merge_tables.high[bitmap[3]].data());
        const auto mask = load<uint32_t>(bitmap);
        const size_t halfway = rights + ones_in_low_half(mask);
        const V from_right = V::load_lanes(right + rights, right + halfway).shuffle(control);
        const V from_left = load_left(i - rights, i + lane_size - halfway).shuffle(~control);
        (from_left | from_right).store(out + i);
        rights += ones(mask);
    }
}

template <class V>
void merge(const uint8_t* bitmap, size_t size, const uint8_t* left, const uint8_t* right,
           uint8_t* out, const uint8_t* upcoming) {
    const auto load_left = [left](size_t a, size_t b) { return V::load_lanes(left + a, left + b); };
    merge_sides<V>(bitmap, size, load_left, right, out, upcoming);
}

template <class V>
void merge_with_leaf(const uint8_t* bitmap, size_t size, uint8_t leaf, const uint8_t* right,
                     uint8_t* out, const uint8_t* upcoming) {
    const auto load_left = [leaves = V::splat(leaf)](size_t, size_t) { return leaves; };
    merge_sides<V>(bitmap, size, load_left, right, out, upcoming);
}

/// Brings every other packed index, from number `Parity` on, to the high byte of a 16-bit word:
/// a shuffle fetches the two bytes that hold it, and a multiplication shifts it into place.
template <class V, size_t Bits, size_t Parity>
V indices_in_high_bytes(V packed) {
    static constexpr Lane fetch =
        make_lane([](size_t i) { return (i / 2 * 2 + Parity) * Bits / 8 + i % 2; });
    static constexpr Lane shift = make_lane(
        [](size_t i) { return (256U >> (i / 2 * 2 + Parity) * Bits % 8) >> (8 * (i % 2)); });
    return packed.shuffle(V::both_lanes(fetch.data())).multiply_words(V::both_lanes(shift.data()));
}

template <class V>
void unpack(const uint8_t* in, size_t size, unsigned bits, const uint8_t* table, uint8_t* out) {
    with_constant<1, 8>(bits, [=]<size_t Bits>() mutable {
        const typename V::template Lookup<(Bits < 4 ? 4 : Bits)> lookup(table);
        constexpr unsigned index_mask = (1U << Bits) - 1;
        for (size_t i = 0; i < size; i += vector_size, in += 4 * Bits) {
            const V packed = V::load_lanes(in, in + 2 * Bits);
            const V even = indices_in_high_bytes<V, Bits, 0>(packed).template shift_words_down<8>();
            const V odd = indices_in_high_bytes<V, Bits, 1>(packed) & V::splat_word(0xFF00);
            lookup((even | odd) & V::splat(index_mask)).store(out + i);
        }
    });
}

} // namespace huff::detail::vector
