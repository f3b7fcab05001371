// Puts the headers and the trailer around the bodies of one stream's chunks.
#pragma once

#include "stream/framing/trailer.hpp"
#include "stream/write/chunk_encoder.hpp"

#include <huff/stream.hpp>

namespace huff::detail {

/// The chunks must come in order.
class Framer {
public:
    explicit Framer(const StreamSettings& settings)
        : header_(settings.header), short_version_(settings.short_version) {}

    /// Says that a flush ends the stream, if its format can. This must come before a first chunk
    /// that is also the last.
    void mark_flushed() { end_.flushed = header_.version >= far_copies_version; }

    /// Takes up an indexed stream whose header and first chunks have been written.
    void continue_after(const Trailer& written) {
        header_.indexed = true;
        end_ = written;
        size_ = written.stream_offset;
    }

    /// What goes before this chunk's body. Valid until the next call.
    Bytes before(const CodedChunk& coded);
    Bytes ending();

    [[nodiscard]] const Trailer& summary() const { return end_; }
    [[nodiscard]] Totals totals() const { return {end_.total, size_}; }

private:
    StreamHeader header_;
    unsigned short_version_;
    Trailer end_;
    uint64_t size_ = 0;
    std::array<uint8_t, StreamHeader::max_size + ChunkHeader::marked_size> space_;
    std::vector<uint8_t> long_ending_;
};

} // namespace huff::detail
