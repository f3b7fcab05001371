// What the levels mean. Whatever differs between them is in the table at the end; a constant that
// holds for all of them stands beside the code that uses it.
#pragma once

#include "base/bytes.hpp"

#include <huff/options.hpp>

#include <algorithm>
#include <array>

namespace huff::detail {

/// How finely plain data is cut into blocks, each with a tree of its own.
struct Splitting {
    /// Blocks are made of whole segments.
    size_t segment_size;
    /// Long inputs have one byte in this many counted.
    unsigned thinning;
    enum class Joins {
        never,       ///< Each segment is a block.
        clear_first, ///< Clear gains are taken at once, and then the best first.
        best_first,
    } joins;
};

/// Sizes that stand for time: a choice that is slower to decode must save this much.
struct Prices {
    unsigned block_bits;       ///< Per tree.
    unsigned tree_symbol_bits; ///< Per byte value in a tree, its serialized form included.
    unsigned run_bits;         ///< Per run.
    unsigned fork_price;       ///< Per fork that a symbol passes, in 256ths of a bit.
    unsigned min_saving_shift; ///< Coding and each transform must save size >> this.
};

/// How hard the planner looks for one kind of structure.
enum class Search {
    none,
    sampled,    ///< By estimates on a sample, repeated now and then.
    exhaustive, ///< With every candidate, in every window.
};

/// How records are found and weighed.
struct RecordSearch {
    Search search;
    unsigned lag_pieces; ///< In so many places, bytes are compared with those that follow.
    /// How much more alike the bytes of a stride must be than others, in 256ths per byte. Text
    /// shows some contrast by chance, the more the fewer pieces are compared.
    unsigned min_contrast;
    size_t plane_sample_size; ///< The least number of bytes on which filters are tried.
    size_t sample_words;      ///< The number of words on which predictions are tried.
    /// More planes get less of the sample each, which flatters them. So each adds one part in this
    /// many to the estimate.
    unsigned plane_handicap;
};

struct MatchSearch {
    static constexpr size_t max_tables = 12;

    /// A hash table is kept for strings of each of these lengths, up to the first 0. A table that
    /// stands alone takes longer strings if they suit the data.
    std::array<uint8_t, max_tables> lengths;
    unsigned index_bits;       ///< Each table has at most 2^this entries.
    unsigned lookahead;        ///< How many positions compete for each match, if `passes` is 0.
    unsigned passes;           ///< Of the optimal parser; with 0, matches are chosen greedily.
    bool thins_tables = false; ///< Whether the tables of long strings are sparse.
};

struct Effort {
    Splitting splitting;
    Prices prices;
    Search runs;
    RecordSearch records;
    bool tries_all;     ///< Whether every window's bids are put to a trial.
    bool nests_matches; ///< Whether matches are sought inside the other transforms too.
    bool fits_linear;   ///< Whether sound gets linear predictions, which decode more slowly.
    MatchSearch matches;
};

inline constexpr Splitting fixed_blocks{128 * kib, 8, Splitting::Joins::never};
inline constexpr Splitting coarse_splits{8 * kib, 4, Splitting::Joins::clear_first};
inline constexpr Splitting fine_splits{1 * kib, 1, Splitting::Joins::best_first};

inline constexpr Prices speed_first{0, 3, 0, 64, 6};
inline constexpr Prices balanced{400, 8, 2, 14, 6};
inline constexpr Prices size_first{140, 3, 0, 1, 16};

/// Even without a search, a stride that the caller gives needs filters.
inline constexpr RecordSearch no_records{Search::none, 4, 42, 4 * kib, 1 * kib, 128};
inline constexpr RecordSearch quick_look{Search::sampled, 4, 42, 4 * kib, 1 * kib, 128};
inline constexpr RecordSearch close_look{Search::exhaustive, 16, 10, 16 * kib, 4 * kib, 1024};

/// Each depth of nesting has tables of its own, so inside a block the optimal parser gets fewer.
inline constexpr MatchSearch nested_match_search{{4, 8, 16, 32}, 16, 0, 1};

// clang-format off
inline constexpr std::array<Effort, 9> levels = [] {
    using enum Search;
    return std::array<Effort, 9>{{
        //                                                   tries  nests    fits    string lengths,
        // splitting    prices       runs        records     all    matches  linear  index bits, lookahead, passes, thins tables
        {fixed_blocks,  speed_first, none,       no_records, false, false,   false,  {}},
        {coarse_splits, balanced,    sampled,    quick_look, false, false,   false,  {{8}, 15, 1, 0, true}},
        {coarse_splits, balanced,    sampled,    quick_look, false, false,   false,  {{4}, 17, 3, 0}},
        {coarse_splits, balanced,    sampled,    quick_look, false, false,   false,  {{5, 10}, 17, 3, 0, true}},
        {coarse_splits, balanced,    sampled,    quick_look, false, false,   false,  {{5, 8, 16}, 17, 3, 0, true}},
        {coarse_splits, balanced,    sampled,    quick_look, false, false,   true,   {{5, 7, 10, 20}, 17, 3, 0, true}},
        {fine_splits,   size_first,  sampled,    quick_look, false, false,   true,   {{4, 6, 9, 16}, 18, 0, 1}},
        {fine_splits,   size_first,  exhaustive, close_look, true,  false,   true,   {{3, 4, 6, 8, 12, 20, 32}, 18, 0, 1}},
        {fine_splits,   size_first,  exhaustive, close_look, true,  true,    true,   {{3, 4, 5, 6, 7, 8, 10, 12, 16, 24, 32, 48}, 18, 0, 2}},
    }};
}();
// clang-format on

/// Level{} is not a level's number, but has always meant the fastest.
constexpr const Effort& effort_of(Level level) {
    return levels[level == Level{} ? 0 : std::min(static_cast<size_t>(level), levels.size()) - 1];
}

/// The oldest format version that has everything the encoder may write with `options`.
unsigned format_version_for(const Options& options);

} // namespace huff::detail
