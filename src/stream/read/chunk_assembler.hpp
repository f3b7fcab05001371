// Decodes chunks one at a time and in any order, for random access and for salvage.
#pragma once

#include "stream/far/ring.hpp"
#include "stream/read/chunk.hpp"

#include <huff/range.hpp>

#include <bitset>
#include <deque>
#include <map>

namespace huff::detail {

/// Fetches a cited chunk only when bytes are wanted that come from it. Each part of a chunk has a
/// check of its own, so such bytes are verified without the rest.
class ChunkAssembler {
public:
    /// Returns the chunk at this position in the original data, and leaves the input at its body.
    /// It may use the checksum of the own bytes to choose among several, and throws if there is
    /// none.
    using Locate = std::function<Chunk(uint64_t position, uint32_t own_checksum)>;

    explicit ChunkAssembler(Input& input, Locate locate = {})
        : input_(input), locate_(std::move(locate)) {}

    /// Reads a body from the input, and verifies all that the chunk holds itself. Returns the
    /// checksum of its own bytes.
    uint32_t load(const Chunk& chunk);

    /// Up to `size` verified bytes from `offset` in the loaded chunk, valid until the next load().
    Bytes bytes(size_t offset, size_t size);

    /// The whole loaded chunk. The copies whose sources are lost are zeros, and listed in
    /// `missing`.
    Bytes what_is_left(std::vector<Range>& missing);

private:
    struct Cached {
        uint32_t checksum;
        Bytes own;
    };

    struct Age {
        uint64_t position;
        uint64_t ring_position; ///< How much of the ring had been handed out before this chunk.
    };

    ChunkBody take_body(const Chunk& chunk);
    void place_source(uint32_t source);
    void verify_if_complete();
    Bytes own_bytes_of(const Citation& citation);
    /// Decodes a chunk's own bytes into the cache, pushing out the oldest.
    Bytes decode_to_cache(const Chunk& chunk, const ChunkBody& body);

    Input& input_;
    Locate locate_;
    BlockDecoder decoder_;
    Buffer<> body_space_;
    Buffer<> own_space_;
    Buffer<> chunk_space_;

    Chunk chunk_;
    std::vector<Citation> citations_;
    std::vector<Copy> copies_;
    Bytes original_;
    MutableBytes assembled_;
    /// The sources whose copies are all in place. So no chunk is fetched twice for another.
    std::bitset<max_citations> placed_;

    Ring ring_;
    size_t largest_piece_ = 0;
    uint64_t ring_position_ = 0;
    std::map<uint64_t, Cached> cache_; ///< By position in the original data.
    std::deque<Age> cache_order_;      ///< The oldest first.
};

} // namespace huff::detail
