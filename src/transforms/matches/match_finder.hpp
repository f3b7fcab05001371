// Finds candidates for matches, and chooses among them greedily. kernels/matches/search.hpp has the
// inner loops.
//
// There are no hash chains. A deeper search has more tables, each for strings of another length,
// and so learns the nearest repeat of each length. That takes the same time on any input.
#pragma once

#include "base/large_memory.hpp"
#include "block/effort.hpp"
#include "kernels/kernels.hpp"

namespace huff::detail {

class MatchFinder {
public:
    /// Starts on a new sequence. A call of adapt_to() must follow.
    void reset(Bytes sequence, const MatchSearch& search);

    /// Chooses the lengths of the strings to suit `data`, which may be a column's. The tables lose
    /// what they hold if that changes.
    void adapt_to(Bytes data, bool is_column);

    /// Long repeats that are known from elsewhere, and become candidates. They must stay in place
    /// until the next call.
    void suggest(std::span<const Match> repeats) { suggested_ = repeats; }

    /// Appends matches for the bytes from `start` to `end`, which lie after all earlier ones.
    void find_greedily(size_t start, size_t end, ScratchVector<Match>& matches);

    /// The candidates of the positions from `start` on, up to `end` or as many as fit a tile.
    /// Positions too near the ends of the sequence are left out, so the tile may be empty.
    Tile look_up(size_t start, size_t end);

private:
    void enter_skipped(size_t end);
    void add_suggested(size_t first, size_t last);
    void append_part(std::span<const Match> part, ScratchVector<Match>& matches);

    Bytes data_; // The sequence, or a padded copy of it.
    size_t search_end_ = 0;
    size_t entered_ = 0; // The tables have seen the positions before this.
    size_t lookahead_ = 0;
    Match previous_{};
    std::span<const Match> suggested_;
    std::array<HashTable, Tile::max_tables> table_space_;
    std::span<HashTable> tables_;
    uint32_t* offsets_ = nullptr;
    uint8_t* found_ = nullptr;
    Match* walked_ = nullptr;
    MatchSearch search_{};
    Buffer<uint32_t> entries_;
    LargeMemory large_entries_;
    Buffer<> memory_;
};

} // namespace huff::detail
