// The public ways to compress.
#include "stream/write/stream_writer.hpp"

#include <huff/huff.hpp>

#include <utility>

namespace huff {
namespace {

using namespace detail;

class SpanSink final : public Sink {
public:
    explicit SpanSink(MutableBytes space) : out_(space) {}

    void write(std::span<const std::byte> bytes) override {
        out_.bytes(as_uint8(bytes));
        if (out_.overflowed()) {
            fail_output_too_small();
        }
    }

private:
    ByteWriter out_;
};

Totals compress_all(Input input, Sink& out, const Options& options) {
    StreamWriter writer(out, options);
    writer.add(input);
    return writer.finish();
}

/// Codes each body straight into `out`, which has room for the worst case.
size_t compress_in_place(Bytes in, MutableBytes out, const Options& options) {
    check_options(options);
    BlockEncoder encoder;
    Framer framer;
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
    const bool one_thread = in.size() <= chunk_size || resolve_threads(options.threads) == 1;
    if (one_thread && out.size() >= compress_bound(in.size())) {
        return compress_in_place(as_uint8(in), as_writable_uint8(out), options);
    }
    SpanSink sink(as_writable_uint8(out));
    return static_cast<size_t>(compress_all(Input(as_uint8(in)), sink, options).compressed_bytes);
}

Totals compress(Source& in, Sink& out, const Options& options) {
    return compress_all(Input(in), out, options);
}

struct Encoder::State {
    State(Sink& out, const Options& options) : writer(out, options) {
        // Enough chunks at a time to keep the threads busy.
        const unsigned threads = resolve_threads(options.threads);
        batch_space = batch.get((threads == 1 ? 1 : 4 * size_t{threads}) * chunk_size);
    }

    /// The encoder stays unusable unless the step ends by saying otherwise.
    void begin_step() {
        if (!std::exchange(usable, false)) {
            throw Error(ErrorCode::invalid_argument, "the encoder has finished or failed");
        }
    }

    void compress_batch() {
        Input input(batch_space.first(std::exchange(filled, 0)));
        writer.add(input);
    }

    StreamWriter writer;
    Buffer<> batch;
    MutableBytes batch_space;
    size_t filled = 0;
    bool usable = true;
};

Encoder::Encoder(Sink& out, const Options& options)
    : state_(std::make_unique<State>(out, options)) {}

Encoder::~Encoder() = default;

void Encoder::write(std::span<const std::byte> bytes) {
    State& state = *state_;
    state.begin_step();
    for (Bytes rest = as_uint8(bytes); !rest.empty();) {
        const Bytes piece = piece_at(rest, 0, state.batch_space.size() - state.filled);
        copy_bytes(piece, &state.batch_space[state.filled]);
        state.filled += piece.size();
        rest = rest.subspan(piece.size());
        if (state.filled == state.batch_space.size()) {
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
