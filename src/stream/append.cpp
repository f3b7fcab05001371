#include "stream/read/directory.hpp"
#include "stream/read/scanner.hpp"

#include <huff/append.hpp>

#include <algorithm>

namespace huff {
namespace {

using namespace detail;

/// The stream that holds byte `offset` of the original, or else the last one that has any.
StreamExtent stream_holding(SeekableSource& in, uint64_t offset) {
    std::vector<StreamExtent> streams;
    for_each_stream_backward(in, [&](const StreamExtent& stream) { streams.push_back(stream); });
    StreamExtent found = streams.back();
    uint64_t position = 0;
    for (auto stream = streams.rbegin(); stream != streams.rend() && position <= offset; ++stream) {
        if (stream->total > 0) {
            found = *stream;
            found.position = position;
        }
        position += stream->total;
    }
    return found;
}

} // namespace

KeptPart part_before(SeekableSource& in, uint64_t offset) {
    const StreamExtent stream = stream_holding(in, offset);
    Input input(in);
    input.seek(stream.start);
    Scanner scanner(input);
    EndRecord end;
    while (const std::optional<Chunk> chunk = scanner.next()) {
        const uint64_t reached = end.total + chunk->header.size;
        // The header of a single-tree stream gives its length, so that stream cannot be shortened.
        if (chunk->stream.tree || reached >= stream.total || stream.position + reached > offset) {
            break;
        }
        end.add(chunk->header);
        // Where the format can say that more must follow, a file cut at this seam is an error.
        end.flushed = chunk->stream.has_parameters();
    }
    KeptPart kept{stream.position + end.total, stream.start + end.stream_offset, {}};
    if (end.total > 0) {
        const std::vector<uint8_t> record = serialize_end_record(end);
        const auto bytes = std::as_bytes(std::span(record));
        kept.ending.assign(bytes.begin(), bytes.end());
    }
    return kept;
}

} // namespace huff
