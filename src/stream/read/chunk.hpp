// One chunk, from its body to verified bytes.
#pragma once

#include "stream/far/copies.hpp"
#include "stream/input.hpp"

namespace huff::detail {

/// All that is needed, besides the body, to decode a chunk.
struct Chunk {
    ChunkHeader header;
    StreamHeader stream;
    /// Of its first byte in the original data, counting the streams before its own.
    uint64_t position = 0;

    [[nodiscard]] uint64_t end() const { return position + header.size; }
    [[nodiscard]] uint64_t stream_position() const { return position - header.position(); }
    /// Whether a later chunk may copy from it.
    [[nodiscard]] bool can_be_cited() const {
        return stream.window > 0 && header.size == stream.chunk_capacity;
    }
};

/// Parse the header at the input's position, and move past it.
StreamHeader take_stream_header(Input& input);
void take_stream_tree(Input& input, StreamHeader& header);
ChunkHeader take_chunk_header(bool marked, Input& input);

/// Returns what was taken from the input as a body, unless the input ended inside it.
Bytes whole_body(const ChunkHeader& header, Bytes taken);

/// Returns the verified own bytes: where they lie if they are stored, and otherwise in `space`,
/// which has their size.
Bytes decode_own_bytes(const Chunk& chunk, const ChunkBody& body, MutableBytes space,
                       BlockDecoder& decoder, const BlockDecoder::Observer& observer = {});

/// The same, but they are put in `space` even if they are stored.
void decode_own_bytes_into(const Chunk& chunk, const ChunkBody& body, MutableBytes space,
                           BlockDecoder& decoder);

/// For a chunk with copies, once all are in place.
void verify_chunk(const ChunkHeader& header, Bytes original);

} // namespace huff::detail
