// Where decoded chunks go: a range of them to a sink, or all of them into the caller's memory.
#pragma once

#include "stream/read/chunk.hpp"

#include <huff/range.hpp>

namespace huff::detail {

class ChunkOutput {
public:
    /// Chunks before the range serve only as sources of far copies.
    ChunkOutput(Sink& sink, Range range, uint64_t max_output)
        : sink_(&sink), range_(range), max_output_(max_output) {}
    ChunkOutput(MutableBytes memory, uint64_t max_output)
        : memory_(memory), max_output_(max_output) {}

    [[nodiscard]] bool is_memory() const { return sink_ == nullptr; }
    [[nodiscard]] bool is_before_range(const Chunk& chunk) const {
        return chunk.end() <= range_.offset && chunk.position < range_.offset;
    }

    /// The chunk's place in the caller's memory, or nothing if it has none. It must be decoded
    /// there.
    [[nodiscard]] MutableBytes place_of(const Chunk& chunk) const;

    /// Takes each chunk that is not before the range, in order, once `original` is verified.
    void write(const Chunk& chunk, Bytes original);

    [[nodiscard]] uint64_t written() const { return written_; }

private:
    Sink* sink_ = nullptr;
    MutableBytes memory_;
    Range range_;
    uint64_t max_output_;
    uint64_t written_ = 0;
};

/// Where `range` ends, without wrapping.
constexpr uint64_t end_of(Range range) {
    return range.length > unlimited - range.offset ? unlimited : range.offset + range.length;
}

/// Writes as much of `bytes` as `limit` allows on top of `written`, and fails if that is not all.
void write_within_limit(Bytes bytes, Sink& out, uint64_t& written, uint64_t limit);

} // namespace huff::detail
