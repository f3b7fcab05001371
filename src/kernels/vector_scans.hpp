// The planner's scans, written once for any vector type `V` of two 16-byte lanes.
#pragma once

#include "kernels/plain_loops.hpp"
#include "kernels/shuffle_tables.hpp"

namespace huff::detail::vector {

template <class V>
void mark_repeats(const uint8_t* in, size_t size, uint8_t* bitmap) {
    size_t i = 0;
#pragma GCC unroll 2
    for (; i + vector_size < size; i += vector_size) {
        store(bitmap + i / 8, V::load(in + i).mask_equal(V::load(in + i + 1)));
    }
    plain::mark_repeats_from(i, in, size, bitmap);
}

template <class V>
void mark_present(const uint8_t* in, size_t size, uint32_t* counts) {
    // The absent bytes as a bit set that shuffles can search: a byte's top bit picks the table,
    // its low four bits the entry, and the other three the bit.
    std::array<Lane, 2> absent{};
    for (size_t high = 0; high < 16; ++high) {
        for (size_t low = 0; low < 16; ++low) {
            absent[high / 8][low] |=
                static_cast<uint8_t>((counts[16 * high + low] == 0 ? 1 : 0) << (high % 8));
        }
    }
    static constexpr Lane bit_of_high = make_lane([](size_t i) { return 1U << (i % 8); });
    const V bits = V::both_lanes(bit_of_high.data());
    V lower = V::both_lanes(absent[0].data());
    V upper = V::both_lanes(absent[1].data());
    const auto absent_bits = [&](const uint8_t* at) {
        const V bytes = V::load(at);
        const V entry = bytes & V::splat(0x8F);
        const V high = bytes.template shift_words_down<4>() & V::splat(0x0F);
        return (lower.shuffle(entry) | upper.shuffle(entry ^ V::splat(0x80))) & bits.shuffle(high);
    };

    size_t i = 0;
    while (i + 2 * vector_size <= size) {
        const V first = absent_bits(in + i);
        const V second = absent_bits(in + i + vector_size);
        if (~(first | second).mask_equal(V::splat(0)) == 0) [[likely]] {
            i += 2 * vector_size;
            continue;
        }
        const uint64_t known =
            first.mask_equal(V::splat(0)) | uint64_t{second.mask_equal(V::splat(0))} << 32;
        i += static_cast<size_t>(__builtin_ctzll(~known));
        const uint8_t byte = in[i++];
        counts[byte] = 1;
        absent[byte / 128][byte % 16] ^= bit_of_high[byte / 16];
        lower = V::both_lanes(absent[0].data());
        upper = V::both_lanes(absent[1].data());
    }
    plain::mark_present(in + i, size - i, counts);
}

template <class V>
void mark_members(const uint8_t* in, size_t size, const ByteSet& set, uint64_t* bitmap) {
    static constexpr Lane bit_of_high = make_lane([](size_t i) { return i < 8 ? 1U << i : 0; });
    const V bits = V::both_lanes(bit_of_high.data());
    const V rows = V::both_lanes(set.rows.data());
    const auto outsiders = [&](const uint8_t* at) -> uint64_t {
        const V bytes = V::load(at);
        const V high = bytes.template shift_words_down<4>() & V::splat(0x0F);
        return (rows.shuffle(bytes & V::splat(0x0F)) & bits.shuffle(high)).mask_equal(V::splat(0));
    };
    size_t i = 0;
    for (; i + 2 * vector_size <= size; i += 2 * vector_size) {
        bitmap[i / 64] = ~(outsiders(in + i) | outsiders(in + i + vector_size) << 32);
    }
    plain::mark_members_from(i, in, size, set, bitmap);
}

template <class V>
void score_lags(const uint8_t* in, const uint8_t* other, uint32_t* scores) {
    for (size_t lag = 1; lag <= max_lag; ++lag) {
        V distances = V::splat(0);
#pragma GCC unroll 8
        for (size_t i = 0; i < lag_piece_size; i += vector_size) {
            const V differences = V::load(in + i) - V::load(other + i + lag);
            distances = distances + differences.magnitude_at_most(max_similarity);
        }
        scores[lag - 1] += static_cast<uint32_t>(max_similarity * lag_piece_size) - distances.sum();
    }
}

} // namespace huff::detail::vector
