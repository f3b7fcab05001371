// Puts the records around the bodies of one stream's chunks.
#pragma once

#include "stream/records/end_record.hpp"
#include "stream/write/chunk_encoder.hpp"

#include <huff/stream.hpp>

namespace huff::detail {

/// The chunks must come in order.
class Framer {
public:
    explicit Framer(const StreamPlan& plan)
        : header_(plan.header), short_version_(plan.short_version) {}

    /// Says that a flush ends the stream, if its format can. This must come before a first chunk
    /// that is also the last.
    void mark_flushed() { end_.flushed = header_.version >= far_copies_version; }

    /// Takes up an indexed stream whose header and first chunks have been written.
    void continue_after(const EndRecord& written) {
        header_.indexed = true;
        end_ = written;
        size_ = written.stream_offset;
    }

    /// What goes before this chunk's body. Valid until the next call.
    Bytes before(const CodedChunk& coded);
    Bytes ending();

    [[nodiscard]] const EndRecord& summary() const { return end_; }
    [[nodiscard]] Totals totals() const { return {end_.total, size_}; }

private:
    StreamHeader header_;
    unsigned short_version_;
    EndRecord end_;
    uint64_t size_ = 0;
    std::array<uint8_t, StreamHeader::max_size + ChunkHeader::marked_size> space_;
    std::vector<uint8_t> long_ending_;
};

} // namespace huff::detail
