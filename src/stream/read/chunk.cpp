#include "stream/read/chunk.hpp"

#include <cassert>

namespace huff::detail {
namespace {

/// Reads no further than the record goes, since what follows it may be long in coming.
template <class Read>
auto take_record(Input& input, size_t least_size, Read read) {
    for (size_t wanted = least_size;;) {
        const Bytes ahead = input.peek(wanted);
        ByteReader in(ahead, ByteReader::Limit::input);
        try {
            auto record = read(in);
            input.skip(ahead.size() - in.rest().size());
            return record;
        } catch (const Error& error) {
            if (error.code() != ErrorCode::truncated || ahead.size() < wanted) {
                throw;
            }
            wanted = ahead.size() + 1;
        }
    }
}

} // namespace

StreamHeader take_stream_header(Input& input) {
    return take_record(input, StreamHeader::fixed_size, read_stream_header);
}

void take_stream_tree(Input& input, StreamHeader& header) {
    take_record(input, 1, [&header](ByteReader& in) {
        read_stream_tree(in, header);
        return true;
    });
}

ChunkHeader take_chunk_header(bool marked, Input& input) {
    return take_record(input, marked ? ChunkHeader::marked_size : ChunkHeader::min_short_size,
                       [marked](ByteReader& in) { return read_chunk_header(marked, in); });
}

Bytes whole_body(const ChunkHeader& header, Bytes taken) {
    if (taken.size() < header.body_size()) {
        fail_truncated();
    }
    return taken;
}

Bytes decode_chunk(const Chunk& chunk, Bytes body, MutableBytes space, BlockDecoder& decoder,
                   const BlockDecoder::Observer& observer) {
    assert(body.size() == chunk.header.body_size() && space.size() == chunk.header.size);
    Bytes original = body;
    if (chunk.header.coded_size != 0) {
        decoder.decode(body, chunk.stream_tree.get(), space, observer, chunk.version);
        original = space;
    } else if (observer && !body.empty()) {
        observer({BlockKind::stored, body.size()}, body.size());
    }
    require(chunk_checksum(original, chunk.header.number) == chunk.header.checksum,
            "a chunk's checksum does not match");
    return original;
}

} // namespace huff::detail
