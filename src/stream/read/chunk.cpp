#include "stream/read/chunk.hpp"

#include <cassert>

namespace huff::detail {
namespace {

constexpr const char* bad_checksum = "a chunk's checksum does not match";

/// Reads no further than the header goes, since what follows it may be long in coming.
template <class Read>
auto take_header(Input& input, size_t least_size, Read read) {
    for (size_t wanted = least_size;;) {
        const Bytes ahead = input.peek(wanted);
        ByteReader in(ahead, ByteReader::Limit::input);
        try {
            auto header = read(in);
            input.skip(ahead.size() - in.rest().size());
            return header;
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
    return take_header(input, StreamHeader::fixed_size, read_stream_header);
}

void take_stream_tree(Input& input, StreamHeader& header) {
    take_header(input, 1, [&header](ByteReader& in) {
        read_stream_tree(in, header);
        return true;
    });
}

ChunkHeader take_chunk_header(bool marked, Input& input) {
    return take_header(input, marked ? ChunkHeader::marked_size : ChunkHeader::min_short_size,
                       [marked](ByteReader& in) { return read_chunk_header(marked, in); });
}

Bytes whole_body(const ChunkHeader& header, Bytes taken) {
    if (taken.size() < header.body_size()) {
        fail_truncated();
    }
    return taken;
}

Bytes decode_own_bytes(const Chunk& chunk, const ChunkBody& body, MutableBytes space,
                       BlockDecoder& decoder, const BlockDecoder::Observer& observer) {
    assert(space.size() == body.own.size);
    Bytes own = body.own.coded;
    if (!body.own.is_stored()) {
        decoder.decode(own, chunk.stream.tree.get(), space, observer, chunk.stream.version);
        own = space;
    } else if (observer && !own.empty()) {
        observer({{BlockKind::stored, own.size()}, own.size()});
    }
    require(chunk_checksum(own, chunk.header.number) == body.own_checksum, bad_checksum);
    return own;
}

void decode_own_bytes_into(const Chunk& chunk, const ChunkBody& body, MutableBytes space,
                           BlockDecoder& decoder) {
    if (const Bytes own = decode_own_bytes(chunk, body, space, decoder); body.own.is_stored()) {
        copy_bytes(own, space.data());
    }
}

void verify_chunk(const ChunkHeader& header, Bytes original) {
    require(chunk_checksum(original, header.number) == header.checksum, bad_checksum);
}

} // namespace huff::detail
