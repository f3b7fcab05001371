// One chunk, from its body to verified bytes.
#pragma once

#include "stream/input.hpp"
#include "stream/records/headers.hpp"
#include "transforms/decoder.hpp"

namespace huff::detail {

/// All that is needed, besides the body, to decode a chunk.
struct Chunk {
    ChunkHeader header;
    std::shared_ptr<const Code> stream_tree;
    /// Of its first byte in the original data, counting the streams before its own.
    uint64_t position = 0;
    /// Of its stream.
    unsigned version = newest_version;

    [[nodiscard]] uint64_t end() const { return position + header.size; }
};

/// Parse the record at the input's position, and move past it.
StreamHeader take_stream_header(Input& input);
void take_stream_tree(Input& input, StreamHeader& header);
ChunkHeader take_chunk_header(bool marked, Input& input);

/// Returns what was taken from the input as a body, unless the input ended inside it.
Bytes whole_body(const ChunkHeader& header, Bytes taken);

/// Returns the verified bytes: `body` itself if the chunk is stored, and otherwise `space`,
/// which has the chunk's size.
Bytes decode_chunk(const Chunk& chunk, Bytes body, MutableBytes space, BlockDecoder& decoder,
                   const BlockDecoder::Observer& observer = {});

/// The buffers for decoding chunks one at a time.
class ChunkLoader {
public:
    /// Reads the body from `input`. The result is valid until the next call.
    Bytes load(const Chunk& chunk, Input& input, const BlockDecoder::Observer& observer = {}) {
        const Bytes body = whole_body(chunk.header, input.take(chunk.header.body_size(), body_));
        return decode_chunk(chunk, body, original_.get(chunk.header.size), decoder_, observer);
    }

private:
    Buffer<> body_;
    Buffer<> original_;
    BlockDecoder decoder_;
};

} // namespace huff::detail
