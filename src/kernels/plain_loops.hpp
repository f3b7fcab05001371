// Loops that every kernel set shares: those that the compiler vectorises well by itself, and
// those that finish the last few bytes after a vector loop.
//
// They are static so that each set gets a copy compiled for its own instructions.
#pragma once

#include "kernels/kernels.hpp"

#define XXH_INLINE_ALL
#include <xxhash.h>

namespace huff::detail::plain {

static inline size_t count_ones(const uint8_t* bitmap, size_t size) {
    size_t ones = 0;
    size_t i = 0;
#pragma GCC unroll 4
    for (; i + 8 <= size; i += 8) {
        ones += static_cast<size_t>(__builtin_popcountll(load<uint64_t>(bitmap + i)));
    }
    const uint64_t last = load<uint64_t>(bitmap + i) & ((uint64_t{1} << (8 * (size - i))) - 1);
    return ones + static_cast<size_t>(__builtin_popcountll(last));
}

/// So many records at a time stay in the first cache level while each of their planes has its turn.
inline constexpr size_t records_at_once = 64;

static inline void split_planes_from(size_t first, const uint8_t* in, size_t records, size_t stride,
                                     uint8_t* const* planes) {
    for (; first < records; first += records_at_once) {
        const size_t end = records - first < records_at_once ? records : first + records_at_once;
        for (size_t plane = 0; plane < stride; ++plane) {
            uint8_t* const out = planes[plane];
#pragma GCC unroll 4
            for (size_t i = first; i < end; ++i) {
                out[i] = in[i * stride + plane];
            }
        }
    }
}

static inline void join_planes_from(size_t first, const uint8_t* const* planes, size_t records,
                                    size_t stride, uint8_t* out) {
    for (; first < records; first += records_at_once) {
        const size_t end = records - first < records_at_once ? records : first + records_at_once;
        for (size_t plane = 0; plane < stride; ++plane) {
            const uint8_t* const in = planes[plane];
#pragma GCC unroll 4
            for (size_t i = first; i < end; ++i) {
                out[i * stride + plane] = in[i];
            }
        }
    }
}

static inline void byte_delta(const uint8_t* plane, size_t size, uint8_t* __restrict out) {
    out[0] = plane[0];
    for (size_t i = 1; i < size; ++i) {
        out[i] = static_cast<uint8_t>(plane[i] - plane[i - 1]);
    }
}

static inline void undo_byte_delta_from(size_t first, uint8_t* plane, size_t size) {
    uint8_t sum = first == 0 ? 0 : plane[first - 1];
    for (size_t i = first; i < size; ++i) {
        plane[i] = sum = static_cast<uint8_t>(sum + plane[i]);
    }
}

static inline uint16_t word_at(const uint8_t* low, const uint8_t* high, size_t i) {
    return static_cast<uint16_t>(high[i] << 8 | low[i]);
}

static inline void word_delta(const uint8_t* low, const uint8_t* high, size_t size,
                              uint8_t* __restrict out) {
    // Zigzag order (0, -1, 1, -2...) leaves the high plane zero for small steps either way.
    const auto put = [&](size_t i, uint16_t previous) {
        const auto step = static_cast<int16_t>(word_at(low, high, i) - previous);
        const auto zigzag = static_cast<uint16_t>((step * 2) ^ (step >> 15));
        out[i] = static_cast<uint8_t>(zigzag);
        out[size + i] = static_cast<uint8_t>(zigzag >> 8);
    };
    put(0, 0);
    for (size_t i = 1; i < size; ++i) {
        put(i, word_at(low, high, i - 1));
    }
}

static inline void undo_word_delta_from(size_t first, uint8_t* low, uint8_t* high, size_t size) {
    unsigned sum = first == 0 ? 0 : word_at(low, high, first - 1);
    for (size_t i = first; i < size; ++i) {
        const unsigned zigzag = word_at(low, high, i);
        sum += (zigzag >> 1) ^ (0 - (zigzag & 1));
        low[i] = static_cast<uint8_t>(sum);
        high[i] = static_cast<uint8_t>(sum >> 8);
    }
}

static inline void rotate(const uint8_t* low, const uint8_t* high, size_t size,
                          uint8_t* __restrict out) {
    for (size_t i = 0; i < size; ++i) {
        out[i] = static_cast<uint8_t>(low[i] << 1 | high[i] >> 7);
        out[size + i] = static_cast<uint8_t>(high[i] << 1 | low[i] >> 7);
    }
}

static inline void undo_rotate_from(size_t first, uint8_t* __restrict low, uint8_t* __restrict high,
                                    size_t size) {
    for (size_t i = first; i < size; ++i) {
        const uint8_t old_low = low[i];
        low[i] = static_cast<uint8_t>(old_low >> 1 | high[i] << 7);
        high[i] = static_cast<uint8_t>(high[i] >> 1 | old_low << 7);
    }
}

static inline RawWidths sum_widths(const uint8_t* symbols, size_t size, uint8_t first,
                                   unsigned shift) {
    // Clearing the low bits instead of shifting them out keeps the loop on bytes.
    const auto kept = static_cast<uint8_t>(0xFFU << shift);
    uint32_t total = 0;
    uint8_t widest = 0;
    assert(size <= size_t{1} << max_position_bits);
    constexpr size_t step = 256; // So many cannot overflow a sum of 16 bits, which is quicker.
    for (size_t done = 0; done < size; done += step) {
        uint16_t sum = 0;
        for (size_t i = done, end = size - done < step ? size : done + step; i < end; ++i) {
            const uint8_t symbol = symbols[i];
            const auto scaled = static_cast<uint8_t>(
                static_cast<uint8_t>((symbol > first ? symbol : first) - first) & kept);
            widest = scaled > widest ? scaled : widest;
            sum = static_cast<uint16_t>(sum + scaled);
        }
        total += sum;
    }
    return {total >> shift, size_t{widest} >> shift};
}

/// `first` is a multiple of 8.
static inline void mark_repeats_from(size_t first, const uint8_t* in, size_t size,
                                     uint8_t* bitmap) {
    size_t i = first;
    for (; i + 8 < size; i += 8) {
        bitmap[i / 8] = vector::mask_equal_8(in + i, in + i + 1);
    }
    store(bitmap + i / 8, uint64_t{0});
    for (; i + 1 < size; ++i) {
        bitmap[i / 8] |= static_cast<uint8_t>((in[i] == in[i + 1] ? 1 : 0) << (i % 8));
    }
}

/// `first` is a multiple of 64.
static inline void mark_members_from(size_t first, const uint8_t* in, size_t size,
                                     const ByteSet& set, uint64_t* bitmap) {
    for (size_t start = first; start < size; start += 64) {
        uint64_t bits = 0;
        for (size_t i = size - start < 64 ? size : start + 64; i-- > start;) {
            bits = 2 * bits + (set.contains(in[i]) ? 1 : 0);
        }
        bitmap[start / 64] = bits;
    }
}

static inline void mark_present(const uint8_t* in, size_t size, uint32_t* counts) {
    for (size_t i = 0; i < size; ++i) {
        if (counts[in[i]] == 0) [[unlikely]] {
            counts[in[i]] = 1;
        }
    }
}

static inline CountSummary summarize(const uint32_t* a, const uint32_t* b) {
    CountSummary summary{};
    // Zero counts at the end are skipped. Text and small numbers leave the upper half empty, and
    // the high bytes of sound samples leave much more.
    constexpr size_t step = 32;
    size_t end = 256;
    for (uint32_t any = 0; end > 0; end -= step) {
        for (size_t i = end - step; i < end; ++i) {
            any |= a[i] | b[i];
        }
        if (any != 0) {
            break;
        }
    }
    for (size_t i = 0; i < end; ++i) {
        const uint32_t count = a[i] + b[i];
        summary.count_log_sum += uint64_t{count} * fixed_log2(count);
        summary.total += count;
        summary.largest = count > summary.largest ? count : summary.largest;
        summary.nonzero += count != 0 ? 1 : 0;
    }
    return summary;
}

static inline uint64_t hash(const uint8_t* in, size_t size, uint64_t seed) {
    return XXH3_64bits_withSeed(in, size, seed);
}

} // namespace huff::detail::plain
