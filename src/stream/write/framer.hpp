// Puts the records around the bodies of one stream's chunks.
#pragma once

#include "stream/records/end_record.hpp"

#include <huff/stream.hpp>

namespace huff::detail {

/// The chunks must come in order.
class Framer {
public:
    explicit Framer(StreamHeader header = {}) : header_(std::move(header)) {}

    /// What goes before this chunk's body. Valid until the next call.
    Bytes before(ChunkHeader chunk);
    Bytes ending();

    [[nodiscard]] const Code* tree() const { return header_.tree.get(); }
    [[nodiscard]] const EndRecord& summary() const { return end_; }
    [[nodiscard]] Totals totals() const { return {end_.total, size_}; }

private:
    StreamHeader header_;
    EndRecord end_;
    uint64_t size_ = 0;
    std::array<uint8_t, StreamHeader::max_size + ChunkHeader::marked_size> space_;
    std::vector<uint8_t> long_ending_;
};

} // namespace huff::detail
