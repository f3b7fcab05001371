#include "stream/read/directory.hpp"
#include "stream/read/scanner.hpp"
#include "stream/write/stream_writer.hpp"

#include <huff/append.hpp>
#include <huff/range.hpp>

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

/// The chunks that stay of the stream in which the data gets another end.
struct KeptChunks {
    StreamExtent stream;
    StreamHeader header;
    Trailer end; ///< As it would be if the stream ended after them.
    std::vector<ChunkHeader> chunks;

    [[nodiscard]] uint64_t original_bytes() const { return stream.position + end.total; }

    /// Whether chunks of a stream with the header `wanted` can follow these, and copy from them.
    [[nodiscard]] bool can_go_on_as(const StreamHeader& wanted) const {
        return end.total > 0 && header.window > 0 && header.window == wanted.window &&
               header.chunk_capacity == wanted.chunk_capacity;
    }

    [[nodiscard]] std::vector<std::byte> ending() const;
};

std::vector<std::byte> KeptChunks::ending() const {
    if (end.total == 0) {
        return {};
    }
    // Where the format can say that more must follow, a file cut at this seam is an error.
    Trailer closing = end;
    closing.flushed = header.has_parameters();
    const std::vector<uint8_t> trailer = serialize_trailer(closing);
    const auto bytes = std::as_bytes(std::span(trailer));
    return {bytes.begin(), bytes.end()};
}

KeptChunks chunks_before(SeekableSource& in, uint64_t offset) {
    KeptChunks kept{stream_holding(in, offset), {}, {}, {}};
    Input input(in);
    input.seek(kept.stream.start);
    Scanner scanner(input);
    while (const std::optional<Chunk> chunk = scanner.next()) {
        const ChunkHeader& header = chunk->header;
        const uint64_t reached = kept.end.total + header.size;
        // The header of a single-tree stream gives its length, so that stream cannot be shortened.
        if (chunk->stream.tree || reached >= kept.stream.total ||
            kept.stream.position + reached > offset) {
            break;
        }
        kept.header = chunk->stream;
        kept.end.add(header);
        kept.chunks.push_back(header);
    }
    return kept;
}

/// Decodes the own bytes of the chunks that are still in the window, for `writer` to copy from.
void fill_window(SeekableSource& in, const KeptChunks& kept, StreamWriter& writer) {
    Input input(in);
    const auto seek_to_body = [&](const ChunkHeader& header) {
        input.seek(kept.stream.start + header.stream_offset + ChunkHeader::marked_size);
    };
    size_t first = kept.chunks.size();
    for (uint64_t filled = 0; first > 0 && filled < kept.header.window;) {
        const ChunkHeader& header = kept.chunks[--first];
        seek_to_body(header);
        filled +=
            window_share(header.has_copies ? peek_body(header, input.peek(max_peeked_size)).own.size
                                           : header.size);
    }
    BlockDecoder decoder;
    Buffer<> body_space;
    Buffer<> own_space;
    for (const ChunkHeader& header : std::span(kept.chunks).subspan(first)) {
        seek_to_body(header);
        const ChunkBody body =
            parse_body(header, whole_body(header, input.take(header.body_size(), body_space)));
        const Bytes own =
            decode_own_bytes({header, kept.header}, body, own_space.get(body.own.size), decoder);
        writer.remember({header.number, body.own_checksum}, own);
    }
}

/// The original bytes of `in` from `start` up to `end`, and then those of `more`.
class NewEnd final : public Source {
public:
    NewEnd(SeekableSource& in, uint64_t start, uint64_t end, Source& more)
        : old_(std::in_place, in), position_(start), end_(std::min(end, old_->size())),
          more_(more) {}

    size_t read(std::span<std::byte> buffer) override {
        if (position_ == end_) {
            old_.reset(); // It may hold a window's worth of memory.
            return more_.read(buffer);
        }
        const auto wanted =
            static_cast<size_t>(std::min<uint64_t>(buffer.size(), end_ - position_));
        const size_t count = old_->read_at(position_, buffer.first(wanted));
        position_ += count;
        return count;
    }

    bool readable_within(std::chrono::milliseconds timeout) override {
        return position_ < end_ || more_.readable_within(timeout);
    }

private:
    std::optional<Reader> old_;
    uint64_t position_;
    uint64_t end_;
    Source& more_;
};

} // namespace

KeptPart part_before(SeekableSource& in, uint64_t offset) {
    const KeptChunks kept = chunks_before(in, offset);
    return {kept.original_bytes(), kept.stream.start + kept.end.stream_offset, kept.ending()};
}

Totals compress_after(SeekableSource& in, uint64_t offset, Source& more, Sink& out,
                      const Options& options) {
    const StreamSettings settings = settings_for(options);
    const KeptChunks kept = chunks_before(in, offset);
    NewEnd new_end(in, kept.original_bytes(), offset, more);
    if (!kept.can_go_on_as(settings.header)) {
        out.write(kept.ending());
        return compress(new_end, out, options);
    }
    Input input(new_end);
    Workspace workspace(options);
    StreamWriter writer(out, workspace, settings);
    writer.continue_after(kept.end);
    fill_window(in, kept, writer);
    writer.add(input);
    const Totals whole = writer.finish();
    return {whole.original_bytes - kept.end.total, whole.compressed_bytes - kept.end.stream_offset};
}

} // namespace huff
