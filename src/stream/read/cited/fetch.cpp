#include "stream/read/cited/fetch.hpp"

namespace huff::detail {

Bytes fetch_cited(const Citation& citation, const Chunk& chunk, Bytes body,
                  const RoomForOwnBytes& room, BlockDecoder& decoder) {
    const ChunkBody parsed = parse_body(chunk.header, whole_body(chunk.header, body));
    require(chunk.header.number == citation.number && parsed.own_checksum == citation.own_checksum,
            wrong_citation);
    const MutableBytes own = room(parsed.own.size);
    decode_own_bytes_into(chunk, parsed, own, decoder);
    return own;
}

} // namespace huff::detail
