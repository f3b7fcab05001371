// The byte-plane kernels, written once for any vector type `V` of two 16-byte lanes.
//
// Why this is fast: the planes are a transposed matrix of records. Records are widened to a power
// of two, 2^k bytes, and then k rounds of interleaving across 2^k vectors transpose 32 of them.
#pragma once

#include "kernels/plain_loops.hpp"
#include "kernels/vector_pivot.hpp"

namespace huff::detail::vector {

template <size_t Stride>
struct Records {
    static constexpr size_t width = std::bit_ceil(Stride);
    /// The bytes of whole records that one lane takes.
    static constexpr size_t lane_bytes = lane_size / width * Stride;
    /// A step reaches this far, because its last lane may end in the following records.
    static constexpr size_t reach = vector_size + (Stride == width ? 0 : lane_size / Stride);
};

/// Wider records are left to the plain loops.
template <class Function>
void with_narrow_stride(size_t stride, Function function) {
    if (stride <= max_narrow_stride) {
        with_constant<1, max_narrow_stride>(stride, function);
    }
}

template <class V>
void split_planes(const uint8_t* in, size_t records, size_t stride, uint8_t* const* planes) {
    size_t done = 0;
    with_narrow_stride(stride, [=, &done]<size_t Stride>() {
        using R = Records<Stride>;
        size_t i = 0;
        for (; i + R::reach <= records; i += vector_size) {
            std::array<V, R::width> v;
#pragma GCC unroll 16
            for (size_t k = 0; k < R::width; ++k) {
                const uint8_t* const from = in + i * Stride + k * R::lane_bytes;
                v[k] = V::load_lanes(from, from + lane_size * Stride);
                if constexpr (Stride != R::width) {
                    v[k] = v[k].shuffle(V::both_lanes(open_gaps<Stride, R::width>.data()));
                }
            }
#pragma GCC unroll 4
            for (size_t round = 1; round < R::width; round *= 2) {
                const std::array<V, R::width> old = v;
#pragma GCC unroll 8
                for (size_t k = 0; k < R::width / 2; ++k) {
                    v[k] = V::even_bytes(old[2 * k], old[2 * k + 1]);
                    v[k + R::width / 2] = V::odd_bytes(old[2 * k], old[2 * k + 1]);
                }
            }
#pragma GCC unroll 16
            for (size_t plane = 0; plane < Stride; ++plane) {
                v[plane].store(planes[plane] + i);
            }
        }
        done = i;
    });
    plain::split_planes_from(done, in, records, stride, planes);
}

template <class V>
void join_planes(const uint8_t* const* planes, size_t records, size_t stride, uint8_t* out) {
    size_t done = 0;
    with_narrow_stride(stride, [=, &done]<size_t Stride>() {
        using R = Records<Stride>;
        size_t i = 0;
        for (; i + R::reach <= records; i += vector_size) {
            std::array<V, R::width> v;
#pragma GCC unroll 16
            for (size_t k = 0; k < R::width; ++k) {
                v[k] = k < Stride ? V::load(planes[k] + i) : V::splat(0);
            }
#pragma GCC unroll 4
            for (size_t round = 1; round < R::width; round *= 2) {
                const std::array<V, R::width> old = v;
#pragma GCC unroll 8
                for (size_t k = 0; k < R::width / 2; ++k) {
                    v[2 * k] = V::zip_low(old[k], old[k + R::width / 2]);
                    v[2 * k + 1] = V::zip_high(old[k], old[k + R::width / 2]);
                }
            }
            // In address order, since each store may spill into the next one's place.
            uint8_t* const to = out + i * Stride;
#pragma GCC unroll 16
            for (size_t k = 0; k < R::width; ++k) {
                if constexpr (Stride != R::width) {
                    v[k] = v[k].shuffle(V::both_lanes(close_gaps<Stride, R::width>.data()));
                }
                v[k].store_low_lane(to + k * R::lane_bytes);
            }
#pragma GCC unroll 16
            for (size_t k = 0; k < R::width; ++k) {
                v[k].store_high_lane(to + (R::width + k) * R::lane_bytes);
            }
        }
        done = i;
    });
    plain::join_planes_from(done, planes, records, stride, out);
}

template <class V>
V shuffled(V v, const Lane& control) {
    return v.shuffle(V::both_lanes(control.data()));
}

template <class V>
void undo_byte_delta(uint8_t* plane, size_t size) {
    V carry = V::splat(0);
    size_t i = 0;
    for (; i + vector_size <= size; i += vector_size) {
        V sums = V::load(plane + i);
        sums = sums + shuffled(sums, move_up<1>);
        sums = sums + shuffled(sums, move_up<2>);
        sums = sums + shuffled(sums, move_up<4>);
        sums = sums + shuffled(sums, move_up<8>);
        const V totals = shuffled(sums, spread_last<1>);
        (sums + totals.low_lane_moved_up() + carry).store(plane + i);
        carry = carry + (totals + totals.lanes_swapped());
    }
    plain::undo_byte_delta_from(i, plane, size);
}

/// Turns zigzag steps into running sums within each lane.
template <class V>
V sum_word_steps(V zigzag) {
    const V sign = (zigzag & V::splat_word(1)).multiply_words(V::splat_word(0xFFFF));
    V sums = zigzag.template shift_words_down<1>() ^ sign;
    sums = sums.add_words(shuffled(sums, move_up<2>));
    sums = sums.add_words(shuffled(sums, move_up<4>));
    return sums.add_words(shuffled(sums, move_up<8>));
}

template <class V>
void undo_word_delta(uint8_t* low, uint8_t* high, size_t size) {
    V carry = V::splat(0);
    size_t i = 0;
    for (; i + vector_size <= size; i += vector_size) {
        // Each lane's 16 words continue from `first` into `second`.
        const V lows = V::load(low + i);
        const V highs = V::load(high + i);
        V first = sum_word_steps(V::zip_low(lows, highs));
        V second = sum_word_steps(V::zip_high(lows, highs));
        second = second.add_words(shuffled(first, spread_last<2>));
        const V totals = shuffled(second, spread_last<2>);
        const V before = carry.add_words(totals.low_lane_moved_up());
        first = first.add_words(before);
        second = second.add_words(before);
        V::even_bytes(first, second).store(low + i);
        V::odd_bytes(first, second).store(high + i);
        carry = carry.add_words(totals.add_words(totals.lanes_swapped()));
    }
    plain::undo_word_delta_from(i, low, high, size);
}

template <class V>
void undo_rotate(uint8_t* low, uint8_t* high, size_t size) {
    const V top_bit = V::splat(0x80);
    const auto shifted_down = [top_bit](V bytes, V incoming) {
        return (bytes.template shift_words_down<1>() & ~top_bit) |
               (incoming.multiply_words(V::splat_word(0x80)) & top_bit);
    };
    size_t i = 0;
    for (; i + vector_size <= size; i += vector_size) {
        const V lows = V::load(low + i);
        const V highs = V::load(high + i);
        shifted_down(lows, highs).store(low + i);
        shifted_down(highs, lows).store(high + i);
    }
    plain::undo_rotate_from(i, low, high, size);
}

} // namespace huff::detail::vector
