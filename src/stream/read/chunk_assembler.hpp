// Decodes chunks one at a time and in any order, for random access and for salvage.
#pragma once

#include "stream/read/chunk.hpp"
#include "stream/read/cited/cache.hpp"

#include <huff/range.hpp>

#include <bitset>

namespace huff::detail {

/// Fetches a cited chunk only when bytes are wanted that come from it. Each part of a chunk has a
/// check of its own, so such bytes are verified without the rest.
class ChunkAssembler {
public:
    /// Without `locate`, only load() may be called.
    explicit ChunkAssembler(Input& input, CitedCache::Locate locate = {})
        : input_(input), cited_(input, std::move(locate)) {}

    /// Reads a body from the input, and verifies all that the chunk holds itself. Returns the
    /// checksum of its own bytes.
    uint32_t load(const Chunk& chunk);

    /// Up to `size` verified bytes from `offset` in the loaded chunk, valid until the next load().
    Bytes bytes(size_t offset, size_t size);

    /// The whole loaded chunk. The copies whose sources are lost are zeros, and listed in
    /// `missing`.
    Bytes what_is_left(std::vector<Range>& missing);

private:
    void place_source(uint32_t source);
    void verify_if_complete();

    Input& input_;
    CitedCache cited_;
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
};

} // namespace huff::detail
