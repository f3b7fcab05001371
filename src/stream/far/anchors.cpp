#include "stream/far/anchors.hpp"

#include "base/scatter.hpp"
#include "kernels/kernels.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

constexpr size_t hashed_size = 32;
/// Anchors are picked by the first and last four of so many bytes.
constexpr size_t picked_size = 16;

constexpr size_t least_table_size = 4 * kib;

uint32_t hash_of_string(const uint8_t* at) {
    uint64_t hash = 0;
    for (size_t i = 0; i < hashed_size; i += sizeof hash) {
        hash = (std::rotl(hash, 29) ^ load<uint64_t>(at + i)) * hash_multiplier;
    }
    return static_cast<uint32_t>((hash ^ hash >> 32) * hash_multiplier >> 32);
}

} // namespace

void Anchors::pick(Bytes chunk, uint32_t new_spacing) {
    spacing = new_spacing;
    const size_t count = (chunk.size() - std::min(chunk.size(), hashed_size)) / spacing;
    positions.resize(count);
    hashes.resize(count);
    const auto pick_anchors = kernels().words.pick_anchors;
    if (spacing <= sparse_spacing) {
        pick_anchors(chunk.data(), count, spacing, picked_size, positions.data());
    } else {
        for (size_t i = 0; i < count; ++i) {
            // Spans at even steps would miss every repeat at some distances.
            const size_t start = i * spacing + scatter(i, spacing - sparse_spacing + 1);
            pick_anchors(&chunk[start], 1, sparse_spacing, picked_size, &positions[i]);
            positions[i] += static_cast<uint32_t>(start);
        }
    }
    for (size_t i = 0; i < count; ++i) {
        hashes[i] = hash_of_string(&chunk[positions[i]]);
    }
}

/// An entry for every other dense anchor halves the table, and costs trees of source code 0.2%.
AnchorTable::AnchorTable(uint64_t window)
    : window_(window),
      max_size_(std::max(least_table_size,
                         std::bit_ceil(static_cast<size_t>(window / (2 * dense_spacing))))) {}

void AnchorTable::reserve(size_t bytes, uint32_t spacing) {
    if (size_ == 0) {
        memory_ = LargeMemory(least_table_size * sizeof(Entry));
        entries_ = reinterpret_cast<Entry*>(memory_.bytes().data());
        size_ = least_table_size;
        std::fill_n(entries_, size_, Entry{});
    }
    // Older entries than a window holds are of no use, so they need no room.
    added_ = std::min(added_ + bytes / spacing, window_ / spacing);
    while (size_ < max_size_ && size_ < 2 * added_) {
        double_size();
    }
}

/// An entry belongs in its old slot, or in the same one of the new half. So it is simply put in
/// both: where it does not belong, no look-up has its hash.
void AnchorTable::double_size() {
    if (2 * size_ * sizeof(Entry) > memory_.bytes().size()) {
        // Growing in large steps leaves little behind in a heap that does not shrink.
        LargeMemory larger(std::min(16 * size_, max_size_) * sizeof(Entry));
        copy_bytes(memory_.bytes(), larger.bytes().data());
        memory_ = std::move(larger);
        entries_ = reinterpret_cast<Entry*>(memory_.bytes().data());
    }
    std::copy_n(entries_, size_, entries_ + size_);
    size_ *= 2;
}

} // namespace huff::detail
