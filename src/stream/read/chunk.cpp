#include "stream/read/chunk.hpp"

namespace huff::detail {
namespace {

template <class Read>
auto take_record(Input& input, size_t max_size, Read read) {
    const Bytes ahead = input.peek(max_size);
    ByteReader in(ahead, ByteReader::Limit::input);
    auto record = read(in);
    input.skip(ahead.size() - in.rest().size());
    return record;
}

} // namespace

StreamHeader take_stream_header(Input& input) {
    return take_record(input, StreamHeader::max_size, read_stream_header);
}

ChunkHeader take_chunk_header(bool marked, Input& input) {
    return take_record(input, ChunkHeader::marked_size,
                       [marked](ByteReader& in) { return read_chunk_header(marked, in); });
}

Bytes take_body(const ChunkHeader& header, Input& input, Buffer<>& space) {
    const Bytes body = input.take(header.body_size(), space);
    if (body.size() < header.body_size()) {
        fail_truncated();
    }
    return body;
}

Bytes decode_chunk(const Chunk& chunk, Bytes body, MutableBytes space, BlockDecoder& decoder,
                   const BlockDecoder::Observer& observer) {
    Bytes original = body;
    if (chunk.header.coded_size != 0) {
        decoder.decode(body, chunk.stream_tree.get(), space, observer);
        original = space;
    } else if (observer && !body.empty()) {
        observer({BlockKind::stored, body.size()}, body.size());
    }
    require(chunk_checksum(original, chunk.header.number) == chunk.header.checksum,
            "a chunk's checksum does not match");
    return original;
}

} // namespace huff::detail
