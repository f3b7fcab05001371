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

template <class W>
size_t decode_offsets(const uint8_t* codes, size_t count, unsigned low_bits, const uint8_t* bits,
                      size_t position, uint32_t* offsets) {
    using Words = typename W::Words;
    constexpr uint32_t history_size = (recent_offsets + W::count - 1) / W::count;
    // A lane that repeats the offset of an earlier lane in the same vector holds this flag and that
    // lane's number, until the offset is known.
    constexpr uint32_t waiting = 1U << 31;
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

        // Negative sources lie in the history.
        const Words source = lane_numbers<W>() - 1 - code;
        Words recent = source | waiting;
#pragma GCC unroll 4
        for (uint32_t age = 0; age < history_size; ++age) {
            recent = ~source / W::count == age ? W::permute(history[age], source) : recent;
        }
        Words offset = is_new ? high << low_bits | (bucket & ((1U << low_bits) - 1)) : recent;
        // Each round doubles the length of the chains that are resolved.
#pragma GCC unroll 4
        for (uint32_t reach = 1; reach < W::count; reach *= 2) {
            offset = offset >= waiting ? W::permute(offset, offset) : offset;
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
