// The settings of a level that steer how blocks are planned. planner/levels.cpp has their values; a
// constant that holds for all levels stands beside the code that uses it.
#pragma once

#include "block/kinds.hpp"
#include "kernels/matches/types.hpp"

#include <huff/options.hpp>

#include <array>
#include <optional>

namespace huff::detail {

/// How finely plain data is cut into blocks, each with a tree of its own.
struct Splitting {
    /// Blocks are made of whole segments.
    size_t segment_size;
    /// Long inputs have one byte in this many counted.
    unsigned subsampling;
    enum class Joins {
        never,       ///< Each segment is a block.
        clear_first, ///< Clear gains are taken at once, and then the best first.
        best_first,
    } joins;
};

/// Penalties that are added to estimated sizes, so that a choice that is slower to decode wins only
/// if it saves more than that.
struct Prices {
    unsigned block_bits;       ///< Per tree.
    unsigned tree_symbol_bits; ///< Per byte value in a tree, its serialized form included.
    unsigned run_bits;         ///< Per run.
    unsigned fork_price;       ///< Per fork that a symbol passes, in 256ths of a bit.
    unsigned min_saving_shift; ///< A tree or a transform must save at least size >> this.
    /// Shorter blocks are serial, which has no padding per node but decodes ten times as slowly.
    size_t min_pivot_size = 256;
};

/// How closely a region is searched for binary records of one size, for planes and predictions.
struct RecordSearch {
    unsigned lag_pieces; ///< How many pieces are sampled to find the stride.
    /// How much more alike bytes one stride apart must be than others, in 256ths of a point of
    /// similarity. Text shows some contrast by chance, the more so the fewer pieces are sampled.
    unsigned min_contrast;
    size_t plane_sample_size; ///< The least number of bytes on which filters are tried.
    size_t sample_words;      ///< The number of words on which predictions are tried.
    /// More planes get less of the sample each, which makes them look smaller than they are. So
    /// each plane adds one part in this many to the estimate.
    unsigned plane_penalty;
};

struct MatchSearch {
    /// A hash table is kept for strings of each of these lengths, up to the first 0. A greedy
    /// search takes longer strings if they suit the data.
    std::array<uint8_t, Tile::max_tables> lengths{};
    unsigned index_bits = 0;        ///< For 1 MiB of data, each table has 2^this entries.
    unsigned lookahead = 0;         ///< As in Tile, if `passes` is 0.
    unsigned passes = 0;            ///< Of the optimal parser; with 0, matches are chosen greedily.
    bool has_sparse_tables = false; ///< For long strings; see HashTable::is_sparse.
};

/// How far the planner trusts estimates. Each step includes those before it.
enum class Care {
    quick,      ///< It encodes on trial only where estimates are close.
    careful,    ///< It takes larger samples, and weighs more ways to code a column.
    exhaustive, ///< It tries every transform on every region, with all its candidates.
    nested,     ///< It seeks matches inside the other transforms too.
};

struct Effort {
    KindSet transforms;
    Care care;
    Splitting splitting;
    Prices prices;
    RecordSearch records;
    bool fits_linear = false; ///< Whether sound gets linear predictions, which decode more slowly.
    MatchSearch matches = {};
    /// If set, the level for bytes beside long copies, which have taken next to no time to code.
    std::optional<Level> with_time_to_spare = {};

    [[nodiscard]] constexpr bool is_exhaustive() const { return care >= Care::exhaustive; }
};

} // namespace huff::detail
