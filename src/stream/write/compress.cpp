// The public ways to compress.
#include "stream/span_sink.hpp"
#include "stream/write/stream_writer.hpp"

#include <huff/huff.hpp>

#include <utility>

namespace huff {
namespace {

using namespace detail;

Totals compress_all(Input input, Sink& out, Workspace& workspace) {
    StreamWriter writer(out, workspace);
    writer.add(input);
    return writer.finish();
}

/// Codes each body straight into `out`, which has room for the worst case.
size_t compress_in_place(Bytes in, MutableBytes out, Workspace& workspace) {
    const Options& options = workspace.options();
    Framer framer(plan_stream(options));
    BlockEncoder& encoder = workspace.encoder(0);
    ChunkHeader header;
    size_t size = 0;
    do {
        const Bytes chunk = piece_at(in, static_cast<size_t>(header.position()), chunk_size);
        // Where the body will most likely go. Only a short header can turn out shorter.
        const size_t header_size = in.size() >= chunk_size
                                       ? ChunkHeader::marked_size
                                       : 2 * varint_size(chunk.size()) + sizeof header.checksum;
        const size_t start = (size == 0 ? StreamHeader::fixed_size : size) + header_size;
        const Bytes body =
            encode_body(chunk, options, nullptr, encoder, header, out.subspan(start));
        const Bytes head = framer.before(header);
        copy_bytes(head, &out[size]);
        size += head.size();
        if (!body.empty() && body.data() != &out[size]) {
            std::memmove(&out[size], body.data(), body.size());
        }
        size += body.size();
        ++header.number;
    } while (header.position() < in.size());
    const Bytes ending = framer.ending();
    copy_bytes(ending, &out[size]);
    return size + ending.size();
}

size_t compress_span(Bytes in, MutableBytes out, Workspace& workspace) {
    const bool one_thread = in.size() <= chunk_size || workspace.threads() == 1;
    if (one_thread && out.size() >= compress_bound(in.size())) {
        return compress_in_place(in, out, workspace);
    }
    SpanSink sink(out);
    return static_cast<size_t>(compress_all(Input(in), sink, workspace).compressed_bytes);
}

} // namespace

std::size_t compress_bound(std::size_t size) {
    const std::size_t growth = 20 + size / 10000;
    if (size > SIZE_MAX - growth) {
        throw Error(ErrorCode::invalid_argument, "the size is too large");
    }
    return size + growth;
}

std::size_t compress(std::span<const std::byte> in, std::span<std::byte> out,
                     const Options& options) {
    return compress_span(as_uint8(in), as_writable_uint8(out), *Lease(options));
}

std::size_t Context::compress(std::span<const std::byte> in, std::span<std::byte> out) {
    return compress_span(as_uint8(in), as_writable_uint8(out), *Lease(*workspace_));
}

Totals compress(Source& in, Sink& out, const Options& options) {
    return compress_all(Input(in), out, *Lease(options));
}

Totals Context::compress(Source& in, Sink& out) {
    return compress_all(Input(in), out, *Lease(*workspace_));
}

struct Encoder::State {
    template <class OptionsOrWorkspace>
    State(Sink& out, OptionsOrWorkspace& origin)
        : workspace(origin), writer(out, *workspace), batch(workspace->batch()) {}

    /// The encoder stays unusable unless the step ends by saying otherwise.
    void begin_step() {
        if (!std::exchange(usable, false)) {
            throw Error(ErrorCode::invalid_argument, "the encoder has finished or failed");
        }
    }

    void compress_batch() {
        Input input(batch.first(std::exchange(filled, 0)));
        writer.add(input);
    }

    Lease workspace;
    StreamWriter writer;
    MutableBytes batch;
    size_t filled = 0;
    bool usable = true;
};

Encoder::Encoder(Sink& out, const Options& options)
    : state_(std::make_unique<State>(out, options)) {}

Encoder::Encoder(Sink& out, Context& context)
    : state_(std::make_unique<State>(out, workspace_of(context))) {}

Encoder::~Encoder() = default;

void Encoder::write(std::span<const std::byte> bytes) {
    State& state = *state_;
    state.begin_step();
    for (Bytes rest = as_uint8(bytes); !rest.empty();) {
        const Bytes piece = piece_at(rest, 0, state.batch.size() - state.filled);
        copy_bytes(piece, &state.batch[state.filled]);
        state.filled += piece.size();
        rest = rest.subspan(piece.size());
        if (state.filled == state.batch.size()) {
            state.compress_batch();
        }
    }
    state.usable = true;
}

Totals Encoder::finish() {
    state_->begin_step();
    state_->compress_batch();
    return state_->writer.finish();
}

} // namespace huff
