#include "stream/write/framer.hpp"

namespace huff::detail {

Bytes Framer::before(const CodedChunk& coded) {
    ChunkHeader chunk = coded.header;
    ByteWriter out(space_);
    if (chunk.number == 0) {
        header_.indexed = chunk.size >= chunk_size;
        if (!header_.indexed) {
            header_.flushed = end_.flushed;
            header_.version =
                end_.flushed ? far_copies_version : std::max(short_version_, coded.version);
        }
        write_stream_header(header_, out);
    }
    chunk.stream_offset = size_ + out.size();
    write_chunk_header(chunk, header_.indexed, out);
    end_.add(chunk);
    size_ += out.size() + chunk.body_size();
    return out.written();
}

Bytes Framer::ending() {
    ByteWriter out(space_);
    Bytes ending;
    if (header_.indexed) {
        long_ending_ = serialize_trailer(end_);
        ending = long_ending_;
    } else {
        out.bytes(ShortEnd(static_cast<size_t>(end_.total), size_).bytes());
        ending = out.written();
    }
    size_ += ending.size();
    return ending;
}

} // namespace huff::detail
