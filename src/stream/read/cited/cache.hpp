// The own bytes of the chunks that were cited last, for a decoder that takes chunks in any order.
#pragma once

#include "stream/far/ring.hpp"
#include "stream/read/chunk.hpp"

#include <deque>
#include <functional>
#include <map>

namespace huff::detail {

/// What it returns is valid until the next call.
class CitedCache {
public:
    /// Returns the chunk at this position in the original data, and leaves the input at its body.
    /// It may use the checksum of the own bytes to choose among several, and throws if there is
    /// none.
    using Locate = std::function<Chunk(uint64_t position, uint32_t own_checksum)>;

    CitedCache(Input& input, Locate locate) : input_(input), locate_(std::move(locate)) {}

    [[nodiscard]] bool can_locate() const { return locate_ != nullptr; }

    /// The own bytes that `citation` means in the chunk `citing`. If they have to be fetched, their
    /// body is read into `body_space`.
    Bytes get(const Citation& citation, const Chunk& citing, Buffer<>& body_space,
              BlockDecoder& decoder);

    /// Decodes a chunk's own bytes, and keeps them in case it is cited.
    Bytes add(const Chunk& chunk, const ChunkBody& body, BlockDecoder& decoder);

private:
    struct Cached {
        uint32_t checksum;
        Bytes own;
    };
    struct Age {
        uint64_t position;
        uint64_t ring_position; ///< How much of the ring had been handed out before this chunk.
    };

    MutableBytes make_room(const Chunk& chunk, size_t own_size);
    void keep(const Chunk& chunk, Cached cached);

    Input& input_;
    Locate locate_;
    Ring ring_;
    size_t largest_chunk_ = 0;
    uint64_t ring_position_ = 0;
    std::map<uint64_t, Cached> by_position_; ///< In the original data.
    std::deque<Age> by_age_;                 ///< The oldest first.
};

} // namespace huff::detail
