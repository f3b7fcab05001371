// The inner loops, behind one table that is chosen once at run time.
//
// Every set gives the same results. portable.cpp says in plain loops what each kernel does; the
// vector_*.hpp files do the same on 32 bytes at a time, from primitives that avx2.cpp,
// simd128.cpp and neon.cpp supply. The loops on 32-bit words (matches/, channels.hpp) are written
// once for all sets, over the primitives of words.hpp. avx512.cpp replaces some of them where the
// CPU has better instructions.
//
// So that loops need no tails, many kernels overshoot: they read or write a little past the end of
// a buffer. Such a buffer must be padded, which means that this room is there.
//
// Bitmaps and packed indices fill each byte from its lowest bit.
#pragma once

#include "base/bytes.hpp"
#include "base/fixed_log.hpp"
#include "kernels/byte_set.hpp"
#include "kernels/matches/types.hpp"
#include "kernels/words.hpp"

namespace huff::detail {

inline constexpr size_t vector_size = 32;

/// A buffer marked "padded" below may be read, or overwritten, this far past its end.
inline constexpr size_t overshoot = 2 * vector_size;

/// Fetches into the L2 cache only, since the L1 cache is full with the lists of a pivot slice.
[[gnu::always_inline]] inline void prefetch(const uint8_t* address) {
    __builtin_prefetch(address, 0, 2);
}

/// How many raw bits some symbols take: in all, and at most for one.
struct RawWidths {
    size_t total;
    size_t widest;
};

struct CountSummary {
    uint64_t count_log_sum; ///< The sum of c * log2(c), with log_fraction_bits after the point.
    uint32_t total;
    uint32_t largest;
    uint32_t nonzero;
};

/// Records of up to this size are split and joined with vectors.
inline constexpr size_t max_narrow_stride = 16;

/// score_lags() compares each byte of a piece with those up to max_lag places after it.
inline constexpr size_t max_lag = 16;
inline constexpr size_t lag_piece_size = 256;
/// The similarity of two bytes is this less their difference, or 0 if they differ by more.
inline constexpr uint8_t max_similarity = 4;

/// No vector has more 32-bit words, so an array of words is padded by this many.
inline constexpr size_t max_word_count = 16;

/// The steps of a predicted block, on `count` words of one channel. channels.hpp has the loops.
template <class Word>
struct ChannelKernels {
    /// Puts words of `size` bytes together from planes that lie `step` apart, the lowest first.
    void (*gather)(const uint8_t* lowest, std::ptrdiff_t step, size_t size, size_t count,
                   Word* words);
    /// Writes one byte of each word.
    void (*scatter)(const Word* words, size_t count, unsigned byte, uint8_t* plane);
    void (*add)(Word* words, const Word* other, size_t count);
    void (*subtract)(Word* words, const Word* other, size_t count);
    /// Adds to each word all those before it.
    void (*sum)(Word* words, size_t count);
    /// Turns words of `size` bytes into symbols and raw bits, and returns how many bits.
    size_t (*write_residuals)(const Word* residuals, size_t count, size_t size, uint8_t* symbols,
                              uint8_t* bits);
    void (*read_residuals)(const uint8_t* symbols, size_t count, const uint8_t* bits,
                           Word* residuals);
};

/// The kernels on vectors of 32-bit words. All their arrays are padded.
struct WordKernels {
    /// Enters `count` positions from `start` into the table. For each, writes the offset of the
    /// earlier string with the same hash and sets its bit in `found`, or writes idle_offset if
    /// there is none.
    void (*find_candidates)(const uint8_t* data, uint32_t start, size_t count,
                            const HashTable& table, uint32_t* offsets, uint8_t* found);
    /// Chooses matches among a tile's candidates. Those of part i go from out[i * Tile::part_room]
    /// to ends[i]. The last ones of a part may run into the next, or past the tile's match limit.
    void (*walk_tile)(const Tile& tile, Match* out, Match** ends);
    /// Writes each offset's code, and appends its raw bits to `bits` from bit `position` on.
    /// Returns the new position. The recent offsets must stand just before offsets[0].
    size_t (*encode_offsets)(const uint32_t* offsets, size_t count, unsigned low_bits,
                             uint8_t* codes, uint8_t* bits, size_t position);
    /// The reverse of that. The max_word_count offsets before the first are read.
    size_t (*decode_offsets)(const uint8_t* codes, size_t count, unsigned low_bits,
                             const uint8_t* bits, size_t position, uint32_t* offsets);
    /// Copies the literals and then the bytes of each match. False if one does not fit.
    bool (*copy_matches)(MatchCopy& state, const uint8_t* counts, const uint8_t* lengths,
                         const uint32_t* offsets, size_t matches);

    /// Makes integers of up to 30 bits from their symbols, and the raw bits from `position` on. The
    /// symbol 255 gives 0, and `count` is a multiple of max_word_count. Returns the new position,
    /// and stops once that is past `end`. It is null in a set whose vectors would be slower than a
    /// loop.
    size_t (*join_integers)(const uint8_t* symbols, size_t count, unsigned precision,
                            const uint8_t* bits, size_t position, size_t end, uint32_t* integers);

    /// Adds 1 to sums[i] if in[i] differs from `value` by more than `limit`, either way round.
    void (*count_misses)(const uint8_t* in, size_t size, uint8_t value, uint8_t limit,
                         uint8_t* sums);
    ChannelKernels<uint8_t> channel_8;
    ChannelKernels<uint32_t> channel_32;
    ChannelKernels<uint64_t> channel_64;

    /// Writes, for each span of `in`, the position with the largest hash. The spans' size is a
    /// power of two from 64 up, and the hash reads the first and last four of `reach` bytes.
    void (*pick_anchors)(const uint8_t* in, size_t spans, uint32_t span_size, size_t reach,
                         uint32_t* positions);

    template <class Word>
    [[nodiscard]] const ChannelKernels<Word>& channel() const {
        if constexpr (sizeof(Word) == 1) {
            return channel_8;
        } else if constexpr (sizeof(Word) == 4) {
            return channel_32;
        } else {
            return channel_64;
        }
    }
};

struct Kernels {
    const char* name;

    // ---- Pivot encoding. All buffers but `in` are padded.

    /// out[i] = table[in[i] - first]; the indices are below 2^bits, and bits is 4 to 8.
    void (*translate)(const uint8_t* in, size_t size, const uint8_t* table, uint8_t first,
                      unsigned bits, uint8_t* out);
    /// Sets bit i if list[i] >= pivot, moves those bytes to `right` and the others to the front of
    /// `list`, both in order. Returns how many went right. Padding bits are unspecified.
    size_t (*split)(uint8_t* list, size_t size, uint8_t pivot, uint8_t* bitmap, uint8_t* right);
    /// split(), where those that go left are not needed.
    size_t (*split_off_leaf)(uint8_t* list, size_t size, uint8_t pivot, uint8_t* bitmap,
                             uint8_t* right);
    /// Writes list[i] - first in 1 to 8 bits each. Padding bits are unspecified.
    void (*pack)(const uint8_t* list, size_t size, uint8_t first, unsigned bits, uint8_t* out);

    // ---- Pivot decoding. Inputs are padded; `out` is written up to a whole vector.

    size_t (*count_ones)(const uint8_t* bitmap, size_t size_in_bytes);
    /// The reverse of split(). Meanwhile, `size` bytes at `upcoming` may be fetched into the cache.
    void (*merge)(const uint8_t* bitmap, size_t size, const uint8_t* left, const uint8_t* right,
                  uint8_t* out, const uint8_t* upcoming);
    /// merge(), where every byte on the left is `leaf`.
    void (*merge_with_leaf)(const uint8_t* bitmap, size_t size, uint8_t leaf, const uint8_t* right,
                            uint8_t* out, const uint8_t* upcoming);
    /// The reverse of pack(), with each index looked up in `table` (16 bytes or 2^bits, if more).
    void (*unpack)(const uint8_t* in, size_t size, unsigned bits, const uint8_t* table,
                   uint8_t* out);

    // ---- Byte planes: plane p holds byte p of each record. Nothing here is padded.

    void (*split_planes)(const uint8_t* in, size_t records, size_t stride, uint8_t* const* planes);
    void (*join_planes)(const uint8_t* const* planes, size_t records, size_t stride, uint8_t* out);
    /// The filters of docs/format.md. They write `size` bytes per plane to `out`, low plane first.
    void (*byte_delta)(const uint8_t* plane, size_t size, uint8_t* out);
    void (*word_delta)(const uint8_t* low, const uint8_t* high, size_t size, uint8_t* out);
    void (*rotate)(const uint8_t* low, const uint8_t* high, size_t size, uint8_t* out);
    void (*undo_byte_delta)(uint8_t* plane, size_t size);
    void (*undo_word_delta)(uint8_t* low, uint8_t* high, size_t size);
    void (*undo_rotate)(uint8_t* low, uint8_t* high, size_t size);

    /// Counts the raw bits of `symbols`. One has (symbols[i] - first) >> shift of them, or none if
    /// it is below `first`. The shift is at most 3.
    RawWidths (*sum_widths)(const uint8_t* symbols, size_t size, uint8_t first, unsigned shift);

    // ---- Planning.

    /// Sets bit i if in[i] == in[i + 1], and clears the rest. `bitmap` is padded.
    void (*mark_repeats)(const uint8_t* in, size_t size, uint8_t* bitmap);
    /// Raises the count, among 256, of each byte in `in` to at least 1.
    void (*mark_present)(const uint8_t* in, size_t size, uint32_t* counts);
    /// Sets bit i if in[i] is in the set, and clears the rest of the last word.
    void (*mark_members)(const uint8_t* in, size_t size, const ByteSet& set, uint64_t* bitmap);
    /// Summarizes the 256 counts a[i] + b[i], which are below 2^24.
    CountSummary (*summarize)(const uint32_t* a, const uint32_t* b);
    /// Adds to scores[lag - 1] the similarity of in[i] and other[i + lag], for each i below
    /// lag_piece_size.
    void (*score_lags)(const uint8_t* in, const uint8_t* other, uint32_t* scores);

    WordKernels words;

    /// XXH3, 64 bits.
    uint64_t (*hash)(const uint8_t* in, size_t size, uint64_t seed);

    bool has_avx2 = false; ///< For newer_instructions.hpp.
};

extern const Kernels portable_kernels;

/// The sets that this CPU runs, from the portable one to the fastest.
std::span<const Kernels> usable_kernels();

/// The set in use: the fastest, unless HUFF_KERNELS names another usable one.
const Kernels& kernels();

/// Lets tests compare the sets in one process.
void use_kernels(const Kernels& set);

} // namespace huff::detail
