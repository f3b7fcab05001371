// The one list of block kinds. A new transform needs a number in block/kinds.hpp, a folder here,
// two lines in this file, and a place in the level table.
#pragma once

#include "block/kinds.hpp"

#include <array>
#include <memory>
#include <string_view>

namespace huff::detail {

struct BlockInput;
class Transform;

using BlockReader = void(const BlockInput&);
using TransformMaker = std::unique_ptr<Transform>();

BlockReader read_runs, read_planes, read_matches, read_predicted, read_columns, read_calls,
    read_sorted;
TransformMaker make_runs, make_planes, make_matches, make_predicted, make_columns, make_calls,
    make_sorted;

struct KindFacts {
    /// As Info::blocks reports it. Kinds that differ only in where their tree comes from share one.
    std::string_view name;
    unsigned since_version;
    /// Both are null for the plain kinds.
    BlockReader* read = nullptr;
    TransformMaker* make = nullptr;
};

/// By the kind's number.
inline constexpr std::array block_kinds{
    KindFacts{"stored", 1},
    KindFacts{"repeat", 1},
    KindFacts{"serial", 1},
    KindFacts{"serial", 1},
    KindFacts{"pivot", 1},
    KindFacts{"pivot", 1},
    KindFacts{"runs", 1, read_runs, make_runs},
    KindFacts{"planes", 1, read_planes, make_planes},
    KindFacts{"matches", 2, read_matches, make_matches},
    KindFacts{"predicted", 2, read_predicted, make_predicted},
    KindFacts{"columns", 3, read_columns, make_columns},
    KindFacts{"calls", 3, read_calls, make_calls},
    KindFacts{"sorted", 3, read_sorted, make_sorted},
};

constexpr const KindFacts& facts_of(BlockKind kind) {
    return block_kinds[static_cast<size_t>(kind)];
}

constexpr KindSet kinds_of_version(unsigned version) {
    KindSet kinds;
    for (size_t number = 0; number < block_kinds.size(); ++number) {
        kinds.set(static_cast<BlockKind>(number), block_kinds[number].since_version <= version);
    }
    return kinds;
}

/// At most so many transforms may stand inside each other. With inner_bytes_budget(), this bounds
/// the time and memory of a decoder.
inline constexpr unsigned max_nesting = 6;

/// The most that the sequences inside the blocks of a chunk may add up to, over all depths.
constexpr size_t inner_bytes_budget(size_t original_size) {
    return 8 * original_size + 4 * kib;
}

} // namespace huff::detail
