// What the match kernels work on. See "Matches" in docs/format.md.
#pragma once

#include "base/bytes.hpp"

namespace huff::detail {

/// The `length` bytes at `start` repeat those `offset` bytes earlier.
struct Match {
    uint32_t start;
    uint32_t length;
    uint32_t offset;

    [[nodiscard]] uint32_t end() const { return start + length; }
};

/// Offset codes below this repeat the offset of an earlier match: 0 the last one's, and so on.
inline constexpr uint32_t recent_offsets = 8;
/// An offset code carries up to this many of its offset's lowest bits.
inline constexpr unsigned max_low_bits = 3;
/// The bits of a position in a chunk of 1 MiB, and in the largest chunk.
inline constexpr unsigned usual_position_bits = 20;
inline constexpr unsigned max_position_bits = 24;
/// Offsets are coded and decoded so many at a time, which stay in the first cache level.
inline constexpr size_t max_offset_batch = 1024;
/// The symbol for a count or length of 255 or more, in a match or a run. A varint holds the rest.
inline constexpr uint8_t number_escape = 255;

/// Remembers where each string of `length` bytes was last seen. An entry has that position in its
/// low bits. Its high bits are further bits of the string's hash, which reveal most collisions
/// without a look at the data.
struct HashTable {
    uint32_t* entries;
    unsigned index_bits;
    unsigned position_bits;
    unsigned length;
    /// Further back, a match of this length would cost more than its literals.
    uint32_t max_offset;
    /// Whether only every other position is entered. That is quicker and keeps entries longer, and
    /// a long match is still found, a byte late.
    bool is_sparse = false;
};

/// The search reads a few bytes before each candidate, so no earlier position enters a table.
inline constexpr uint32_t first_searched = 16;
/// It reads this far past the last position that it searches.
inline constexpr size_t search_reach = 80;
/// Stands for "no candidate". Any position can try it safely, and it even finds runs.
inline constexpr uint32_t idle_offset = 1;

/// The positions whose candidates are looked up together, and then walked.
struct Tile {
    /// Long enough that few matches are lost where parts meet, and short enough for the cache.
    static constexpr size_t max_size = 8 * kib;
    /// The walk looks a little past the end, where it finds idle_offset and no bit set.
    static constexpr size_t row_size = max_size + 64;
    /// A tile is walked as so many parts in turn, to hide the wait for memory in each.
    static constexpr size_t parts = 8;
    static constexpr size_t max_lookahead = 3;
    static constexpr size_t min_match_length = 3;
    static constexpr size_t max_tables = 12;
    /// The most matches in one part.
    static constexpr size_t part_room = max_size / parts / min_match_length + 4;

    const uint8_t* data; ///< Where positions count from.
    uint32_t start;
    uint32_t end;
    uint32_t match_limit;    ///< No match may run past it.
    const uint32_t* offsets; ///< A row for each table, with a candidate for each position.
    size_t tables;
    const uint8_t* found; ///< A bitmap of the positions that have any candidate.
    size_t lookahead;     ///< From how many positions in a row the best match is picked.
    Match previous;       ///< The last match before the tile.
    bool resumes = true;  ///< Whether a walk with one table also tries the last offset again.
};

/// The state of a block's copy loop, between batches of matches.
struct MatchCopy {
    const uint8_t* history; ///< The earliest byte that a match may reach.
    uint8_t* out;
    uint8_t* out_end;
    const uint8_t* literals; ///< Padded, and enough for all counts.
    /// What each literal count, and each length, of number_escape stands for.
    const uint32_t* huge_counts;
    const uint32_t* huge_lengths;
};

} // namespace huff::detail
