// The public ways to compress.
#include "stream/sinks.hpp"
#include "stream/write/stream_writer.hpp"

#include <huff/huff.hpp>

#include <utility>

namespace huff {
namespace {

using namespace detail;

Totals compress_all(Input input, Sink& out, Workspace& workspace, bool lasting = false) {
    StreamWriter writer(out, workspace);
    writer.add(input, lasting);
    return writer.finish();
}

/// Of the headers before a chunk's body. Only those of a short stream can turn out shorter.
size_t likely_head_size(const StreamHeader& stream, size_t total, bool is_first) {
    if (total < chunk_size) {
        return StreamHeader::fixed_size + 2 * varint_size(total) + sizeof(uint32_t);
    }
    const size_t parameters =
        stream.version >= far_copies_version ? StreamHeader::parameters_size : 0;
    return (is_first ? StreamHeader::fixed_size + parameters : 0) + ChunkHeader::marked_size;
}

/// Codes each body straight into `out`, which has room for the worst case.
size_t compress_in_place(Bytes in, MutableBytes out, Workspace& workspace) {
    ChunkEncoder encoder(settings_for(workspace.options()), workspace, 1);
    const StreamHeader& stream = encoder.settings().header;
    Framer framer(encoder.settings());
    FarFinder::ChunkState job;
    size_t position = 0;
    size_t size = 0;
    do {
        const Bytes chunk = piece_at(in, position, stream.chunk_capacity);
        const size_t start = size + likely_head_size(stream, in.size(), position == 0);
        const CodedChunk coded =
            encoder.encode({chunk, position / chunk_size, true}, job, 0, out.subspan(start));
        const Bytes head = framer.before(coded);
        copy_bytes(head, &out[size]);
        size += head.size();
        if (!coded.body.empty() && coded.body.data() != &out[size]) {
            std::memmove(&out[size], coded.body.data(), coded.body.size());
        }
        size += coded.body.size();
        position += chunk.size();
    } while (position < in.size());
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
    return static_cast<size_t>(compress_all(Input(in), sink, workspace, true).compressed_bytes);
}

} // namespace

bool can_compress(Level level) noexcept {
    return is_level(level) && can_encode(level);
}

std::uint64_t compress_memory(Level level) noexcept {
    return is_level(level) ? settings_of(level).thread_memory : 0;
}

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
    State(Sink& sink, OptionsOrWorkspace& origin)
        : out(sink), workspace(origin), writer(std::in_place, out, *workspace),
          batch(workspace->batch(writer->chunk_capacity(), writer->threads())) {}

    /// The encoder stays unusable unless the step ends by saying otherwise.
    void begin_step() {
        if (!std::exchange(usable, false)) {
            throw Error(ErrorCode::invalid_argument, "the encoder has finished or failed");
        }
    }

    void compress_batch() {
        Input input(batch.first(std::exchange(filled, 0)));
        writer->add(input);
    }

    [[nodiscard]] bool is_stream_empty() const {
        return filled == 0 && writer->summary().total == 0;
    }

    void end_stream() {
        compress_batch();
        const Totals stream = writer->finish();
        totals.original_bytes += stream.original_bytes;
        totals.compressed_bytes += stream.compressed_bytes;
        cutters.add(writer->cutters());
        is_complete = !writer->summary().flushed;
    }

    Sink& out;
    Lease workspace;
    /// A flush ends a stream and starts another.
    std::optional<StreamWriter> writer;
    MutableBytes batch;
    size_t filled = 0;
    Totals totals;
    CutterTally cutters;
    bool is_complete = false; ///< Whether the output is valid as it stands.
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

void Encoder::flush() {
    State& state = *state_;
    state.begin_step();
    if (!state.is_stream_empty()) {
        state.writer->mark_flushed();
        state.end_stream();
        state.writer.emplace(state.out, *state.workspace);
        state.batch =
            state.workspace->batch(state.writer->chunk_capacity(), state.writer->threads());
    }
    state.usable = true;
}

Totals Encoder::finish() {
    State& state = *state_;
    state.begin_step();
    if (!state.is_stream_empty() || !state.is_complete) {
        state.end_stream();
    }
    return state.totals;
}

std::vector<CutterUsage> Encoder::cutters() const {
    return state_->cutters.ranked();
}

} // namespace huff
