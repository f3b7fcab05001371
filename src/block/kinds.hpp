// The kinds of block, in one table. See "Blocks" in docs/format.md.
#pragma once

#include "base/bytes.hpp"

#include <array>
#include <initializer_list>
#include <string_view>

namespace huff::detail {

/// The highest format version that this library reads.
inline constexpr unsigned newest_version = 3;

enum class BlockKind : uint8_t {
    stored,
    repeat,
    serial,
    serial_same_tree,
    pivot,
    pivot_same_tree,
    runs,
    planes,
    matches,
    predicted,
};

inline constexpr unsigned block_kind_bits = 4;

class KindSet {
public:
    constexpr KindSet(std::initializer_list<BlockKind> kinds = {}) {
        for (const BlockKind kind : kinds) {
            bits_ |= 1U << static_cast<unsigned>(kind);
        }
    }

    [[nodiscard]] constexpr bool empty() const { return bits_ == 0; }
    [[nodiscard]] constexpr bool contains(BlockKind kind) const {
        return !(*this & KindSet{kind}).empty();
    }

    constexpr void set(BlockKind kind, bool present) {
        bits_ = present ? bits_ | KindSet{kind}.bits_ : bits_ & ~KindSet{kind}.bits_;
    }

    friend constexpr KindSet operator&(KindSet a, KindSet b) {
        a.bits_ &= b.bits_;
        return a;
    }

private:
    unsigned bits_ = 0;
};

struct KindFacts {
    /// As Info::blocks reports it. Kinds that differ only in where their tree comes from share one.
    std::string_view name;
    unsigned since_version;
    /// The transforms that its sequences may hold, if the blocks around it allow them too. The
    /// plain kinds may stand anywhere.
    KindSet may_hold;
};

/// By kind. No transform may hold itself, which bounds the nesting.
inline constexpr std::array block_kinds{
    KindFacts{"stored", 1, {}},
    KindFacts{"repeat", 1, {}},
    KindFacts{"serial", 1, {}},
    KindFacts{"serial", 1, {}},
    KindFacts{"pivot", 1, {}},
    KindFacts{"pivot", 1, {}},
    KindFacts{"runs", 1, {BlockKind::matches}},
    KindFacts{"planes", 1, {BlockKind::runs, BlockKind::matches}},
    KindFacts{"matches", 2, {BlockKind::runs}},
    KindFacts{"predicted", 2, {BlockKind::runs, BlockKind::matches}},
};

/// The kinds that rearrange their bytes into sequences of their own, rather than code them.
inline constexpr KindSet all_transforms{BlockKind::runs, BlockKind::planes, BlockKind::matches,
                                        BlockKind::predicted};

constexpr const KindFacts& facts_of(BlockKind kind) {
    return block_kinds[static_cast<size_t>(kind)];
}

} // namespace huff::detail
