// Offsets to codes and raw bits, and back, written once for any type `W` of vector words.
//
// Why this is fast: a recent offset is that of a numbered earlier match, not an entry in a list
// that each match reorders. So no match waits for the one before, in either direction.
#pragma once

#include "kernels/kernels.hpp"

namespace huff::detail::vector {

template <class W>
size_t encode_offsets(const uint32_t* offsets, size_t count, unsigned low_bits, uint8_t* codes,
                      uint8_t* bits, size_t position) {
    using Words = typename W::Words;
    assert(count <= max_offset_batch);
    alignas(64) uint32_t values[max_offset_batch];
    alignas(64) uint32_t widths[max_offset_batch];
    for (size_t i = 0; i < count; i += W::count) {
        const Words offset = load_words<W>(offsets + i);
        const Words high = (offset >> low_bits) + 1;
        const Words width = leading_bit<W>(high);
        Words code = recent_offsets + (width << low_bits | (offset & ((1U << low_bits) - 1)));
#pragma GCC unroll 16
        for (uint32_t back = recent_offsets; back > 0; --back) {
            code = offset == load_words<W>(offsets + i - back) ? Words{} + (back - 1) : code;
        }
        store_words(values + i, code >= recent_offsets ? high - ((Words{} + 1) << width) : Words{});
        store_words(widths + i, code >= recent_offsets ? width : Words{});
        W::store_narrow(codes + i, code);
    }
    RawBitWriter<W> raw(bits, position);
    raw.template append<2>(values, widths, count);
    return raw.position(bits);
}

/// Where all lanes must shift by the same amount, this is faster than decode_offsets().
template <class W>
size_t decode_offsets_singly(const uint8_t* codes, size_t count, unsigned low_bits,
                             const uint8_t* bits, size_t position, uint32_t* offsets) {
    const uint32_t low_mask = (1U << low_bits) - 1;
    for (size_t i = 0; i < count; ++i) {
        const uint32_t code = codes[i];
        const bool is_new = code >= recent_offsets;
        const uint32_t bucket = is_new ? code - recent_offsets : 0;
        const uint32_t width = bucket >> low_bits;
        const uint32_t ones = (1U << width) - 1;
        const uint32_t raw = load<uint32_t>(bits + position / 8) >> position % 8 & ones;
        position += width;
        // A new offset is read back from its own place, which spares a branch.
        offsets[i] = (ones + raw) << low_bits | (bucket & low_mask);
        offsets[i] = *(offsets + i - select(is_new, 0, code + 1));
    }
    return position;
}

template <class W>
size_t decode_offsets(const uint8_t* codes, size_t count, unsigned low_bits, const uint8_t* bits,
                      size_t position, uint32_t* offsets) {
    using Words = typename W::Words;
    constexpr uint32_t history_size = (recent_offsets + W::count - 1) / W::count;
    // Until a recent offset is known, its lane says where it will come from: a negative number for
    // the history, or this flag and the number of an earlier lane in the same vector.
    constexpr int32_t waiting = 1 << 30;
    Words history[history_size]; // The latest first.
    for (uint32_t age = 0; age < history_size; ++age) {
        history[age] = load_words<W>(offsets - (age + 1) * W::count);
    }
    for (size_t i = 0; i < count; i += W::count) {
        const Words code = W::widen(codes + i);
        const auto is_new = code >= recent_offsets;
        const Words bucket = is_new ? code - recent_offsets : Words{};
        const Words width = bucket >> low_bits;
        const Words high = ((Words{} + 1) << width) - 1 + read_raw_bits<W>(bits, position, width);

        const Words source = lane_numbers<W>() - 1 - code;
        store_words(offsets + i, is_new ? high << low_bits | (bucket & ((1U << low_bits) - 1))
                                        : source | waiting);
    }
    // In one loop, the steps would form so long a chain that the CPU could not overlap them.
    for (size_t i = 0; i < count; i += W::count) {
        Words offset = load_words<W>(offsets + i);
        // Each round doubles the length of the chains that are resolved.
#pragma GCC unroll 4
        for (uint32_t reach = 1; reach < W::count; reach *= 2) {
            offset = typename W::Ints(offset) >= waiting ? W::permute(offset, offset) : offset;
        }
        // The history comes last, so that only this step waits for the vector before.
#pragma GCC unroll 4
        for (uint32_t age = 0; age < history_size; ++age) {
            offset = ~offset / W::count == age ? W::permute(history[age], offset) : offset;
        }
        store_words(offsets + i, offset);
        for (uint32_t age = history_size; --age > 0;) {
            history[age] = history[age - 1];
        }
        history[0] = offset;
    }
    return position;
}

} // namespace huff::detail::vector
