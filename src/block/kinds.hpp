// The numbers of the kinds of block. See "Blocks" in docs/format.md.
#pragma once

#include "base/bytes.hpp"

#include <initializer_list>

namespace huff::detail {

/// The highest format version that this library reads.
inline constexpr unsigned newest_version = 3;

/// The capacity of a chunk at every level but 10.
inline constexpr size_t usual_sequence_size = 1024 * kib;
/// The format allows no longer sequence, at any depth. So a position in a block fits 24 bits.
inline constexpr size_t max_sequence_size = 16 * usual_sequence_size;

enum class BlockKind : uint8_t {
    // The plain kinds, which hold their bytes as they are or under a tree.
    stored,
    repeat,
    serial,
    serial_same_tree,
    pivot,
    pivot_same_tree,
    // The transforms, which rearrange their bytes into sequences of further blocks.
    runs,
    planes,
    matches,
    predicted,
    columns,
    calls,
    sorted,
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

    [[nodiscard]] constexpr KindSet without(BlockKind kind) const {
        KindSet rest = *this;
        rest.set(kind, false);
        return rest;
    }

    friend constexpr bool operator==(KindSet, KindSet) = default;

    friend constexpr KindSet operator&(KindSet a, KindSet b) {
        a.bits_ &= b.bits_;
        return a;
    }

    friend constexpr KindSet operator|(KindSet a, KindSet b) {
        a.bits_ |= b.bits_;
        return a;
    }

private:
    unsigned bits_ = 0;
};

} // namespace huff::detail
