// The public ways to decompress from front to back.
#include "stream/read/scanner.hpp"
#include "stream/read/stream_reader.hpp"

#include <huff/huff.hpp>

#include <exception>

namespace huff {

using namespace detail;

std::size_t decompress(std::span<const std::byte> in, std::span<std::byte> out,
                       const Options& options) {
    Input input(as_uint8(in));
    Scanner scanner(input);
    StreamReader reader(input, as_writable_uint8(out), options);
    reader.run([&] { return scanner.next(); });
    return static_cast<size_t>(reader.written());
}

Totals decompress(Source& in, Sink& out, const Options& options) {
    Input input(in);
    Scanner scanner(input);
    StreamReader reader(input, out, options);
    reader.run([&] { return scanner.next(); });
    return {reader.written(), input.position()};
}

struct Decoder::State final : Sink {
    State(Source& in, const Options& options)
        : input(in), scanner(input), reader(input, *this, options) {
        // Enough chunks at a time to keep the threads busy.
        const unsigned threads = resolve_threads(options.threads);
        batch_chunks = threads == 1 ? 1 : 4 * size_t{threads};
        batch.reserve(batch_chunks * chunk_size);
    }

    void write(std::span<const std::byte> bytes) override {
        batch.insert(batch.end(), bytes.begin(), bytes.end());
    }

    void decode_batch() {
        batch.clear();
        size_t chunks = 0;
        try {
            reader.run([&]() -> std::optional<Chunk> {
                if (chunks++ == batch_chunks) {
                    return std::nullopt;
                }
                std::optional<Chunk> chunk = scanner.next();
                ended = !chunk;
                return chunk;
            });
        } catch (...) {
            failure = std::current_exception();
        }
        unread = batch;
    }

    Input input;
    Scanner scanner;
    StreamReader reader;
    size_t batch_chunks;
    std::vector<std::byte> batch;
    std::span<const std::byte> unread;
    bool ended = false;
    std::exception_ptr failure;
};

Decoder::Decoder(Source& in, const Options& options)
    : state_(std::make_unique<State>(in, options)) {}

Decoder::~Decoder() = default;

std::size_t Decoder::read(std::span<std::byte> buffer) {
    State& state = *state_;
    while (state.unread.empty()) {
        if (state.failure) {
            std::rethrow_exception(state.failure);
        }
        if (state.ended) {
            return 0;
        }
        state.decode_batch();
    }
    const size_t size = MemorySource(state.unread).read(buffer);
    state.unread = state.unread.subspan(size);
    return size;
}

} // namespace huff
