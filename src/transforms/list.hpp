// The one list of block kinds. A new transform needs a number in block/kinds.hpp, a folder here,
// and its two functions and its row in this file. The levels and the planner take it from that row.
#pragma once

#include "block/kinds.hpp"

#include <algorithm>
#include <array>
#include <memory>
#include <optional>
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

/// What a transform makes plans for. planner/planner.hpp explains the two.
enum class Scope { section, region };

/// When the planner tries a transform. Both members must be given.
struct Turn {
    constexpr Turn(Scope its_scope, unsigned its_place) : scope(its_scope), place(its_place) {}

    Scope scope;
    unsigned place; ///< Within a scope, the lowest goes first.
};

struct TransformFacts {
    BlockReader* read;
    TransformMaker* make;
    Turn turn;
    /// If so, only the max level uses it.
    bool is_slow_to_decode = false;
};

struct KindFacts {
    /// As Info::blocks reports it. Kinds that differ only in where their tree comes from share one.
    std::string_view name;
    unsigned since_version;
    /// Nothing for the plain kinds.
    std::optional<TransformFacts> transform = {};
};

/// By the kind's number.
///
/// In a section, each transform gets what those before it have left. The call filter wraps the
/// other two, and block sorting is measured against the best that all the others can do. In a
/// region, predictions build on the plan for planes. Matches come last, because their search takes
/// longest and is spared where it cannot beat the others.
inline constexpr std::array block_kinds{
    KindFacts{"stored", 1},
    KindFacts{"repeat", 1},
    KindFacts{"serial", 1},
    KindFacts{"serial", 1},
    KindFacts{"pivot", 1},
    KindFacts{"pivot", 1},
    KindFacts{"runs", 1, {{read_runs, make_runs, {Scope::region, 3}}}},
    KindFacts{"planes", 1, {{read_planes, make_planes, {Scope::region, 1}}}},
    KindFacts{"matches", 2, {{read_matches, make_matches, {Scope::region, 4}}}},
    KindFacts{"predicted", 2, {{read_predicted, make_predicted, {Scope::region, 2}}}},
    KindFacts{"columns", 3, {{read_columns, make_columns, {Scope::section, 3}}}},
    KindFacts{"calls", 3, {{read_calls, make_calls, {Scope::section, 1}}}},
    KindFacts{"sorted",
              3,
              {{.read = read_sorted,
                .make = make_sorted,
                .turn = {Scope::section, 2},
                .is_slow_to_decode = true}}},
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

/// The transforms of a scope, in their turns.
template <Scope Wanted>
inline constexpr auto transforms_in = [] {
    constexpr auto is_wanted = [](const KindFacts& facts) {
        return facts.transform && facts.transform->turn.scope == Wanted;
    };
    std::array<BlockKind, std::count_if(block_kinds.begin(), block_kinds.end(), is_wanted)> kinds{};
    size_t count = 0;
    for (size_t number = 0; number < block_kinds.size(); ++number) {
        if (is_wanted(block_kinds[number])) {
            kinds[count++] = static_cast<BlockKind>(number);
        }
    }
    std::sort(kinds.begin(), kinds.end(), [](BlockKind a, BlockKind b) {
        return facts_of(a).transform->turn.place < facts_of(b).transform->turn.place;
    });
    return kinds;
}();

/// At most so many transforms may stand inside each other. With inner_bytes_budget(), this bounds
/// the time and memory of a decoder.
inline constexpr unsigned max_nesting = 6;

/// The most that the sequences inside the blocks of a chunk may add up to, over all depths.
constexpr size_t inner_bytes_budget(size_t original_size) {
    return 8 * original_size + 4 * kib;
}

} // namespace huff::detail
