// Anchors: the few positions whose strings are hashed in the search for far copies.
//
// A chunk is cut into equal spans, and each span's anchor is the position whose next bytes have the
// largest hash. Where a string occurs twice, its spans are cut differently, and still two in three
// pick the same place. Unlike a test for some value, this gives anchors in any alphabet. The idea
// is that of winnowing (Schleimer, Wilkerson and Aiken, 2003).
#pragma once

#include "base/large_memory.hpp"

namespace huff::detail {

/// The bytes for each anchor. A sparse anchor is nearly always a dense one too, so a search with
/// either finds what was entered with the other.
inline constexpr uint32_t dense_spacing = 64;
inline constexpr uint32_t sparse_spacing = 512;
/// Only a quarter of the bytes are looked at, in spans of the sparse size. Two chunks that are both
/// sampled so share about one anchor in every 12 KiB that they have in common.
inline constexpr uint32_t sampled_spacing = 4 * sparse_spacing;

struct Anchors {
    uint32_t spacing = 0;
    ScratchVector<uint32_t> positions;
    /// Of the string at each position.
    ScratchVector<uint32_t> hashes;

    void pick(Bytes chunk, uint32_t new_spacing);
};

/// Maps a string's hash to the low 32 bits of its place in the window. A new entry replaces
/// whatever had its slot. The table starts small, and doubles as it fills.
class AnchorTable {
public:
    struct Entry {
        uint32_t hash;
        uint32_t place;
    };

    explicit AnchorTable(uint64_t window);

    /// Must come before the first look-up, and before the anchors of `bytes` bytes are added.
    void reserve(size_t bytes, uint32_t spacing);

    [[nodiscard]] Entry& slot(uint32_t hash) const { return entries_[hash & (size_ - 1)]; }

private:
    void double_size();

    uint64_t window_;
    size_t max_size_;
    LargeMemory memory_;
    Entry* entries_ = nullptr;
    size_t size_ = 0;
    uint64_t added_ = 0;
};

} // namespace huff::detail
