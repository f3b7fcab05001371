// Reading part of the original data.
#include "stream/read/directory.hpp"
#include "stream/read/scanner.hpp"
#include "stream/read/stream_reader.hpp"

#include <huff/context.hpp>

#include <string>

namespace huff {
namespace {

using namespace detail;

void check_start(Range range, uint64_t total) {
    if (range.offset > total) {
        throw Error(ErrorCode::out_of_range, "the range starts at " + std::to_string(range.offset) +
                                                 ", but the data has only " +
                                                 std::to_string(total) + " bytes");
    }
}

uint64_t scan_for_range(Input input, Range range, Sink& out, Workspace& workspace) {
    Scanner scanner(input);
    StreamReader reader(input, out, workspace, range);
    reader.run([&]() -> std::optional<Chunk> {
        while (scanner.streams() == 0 || scanner.original_bytes() < end_of(range)) {
            std::optional<Chunk> chunk = scanner.next();
            if (!chunk || chunk->end() > range.offset) {
                return chunk;
            }
        }
        return std::nullopt;
    });
    check_start(range, scanner.original_bytes());
    return reader.written();
}

uint64_t seek_to_range(SeekableSource& in, Range range, Sink& out, Workspace& workspace) {
    std::optional<Directory> directory;
    try {
        directory.emplace(in);
    } catch (const Error&) {
        // The range may still lie before whatever is wrong.
        return scan_for_range(Input(in), range, out, workspace);
    }
    check_start(range, directory->total());
    const uint64_t end = std::min(end_of(range), directory->total());
    uint64_t position = range.offset;
    StreamReader reader(directory->input(), out, workspace, range);
    reader.run([&]() -> std::optional<Chunk> {
        if (position >= end) {
            return std::nullopt;
        }
        Chunk chunk = directory->find(position);
        position = chunk.end();
        return chunk;
    });
    return reader.written();
}

} // namespace

std::uint64_t decompress_range(SeekableSource& in, Range range, Sink& out, const Options& options) {
    return seek_to_range(in, range, out, *Lease(options));
}

std::uint64_t Context::decompress_range(SeekableSource& in, Range range, Sink& out) {
    return seek_to_range(in, range, out, *Lease(*workspace_));
}

std::uint64_t decompress_range_sequential(Source& in, Range range, Sink& out,
                                          const Options& options) {
    return scan_for_range(Input(in), range, out, *Lease(options));
}

struct Reader::State {
    explicit State(SeekableSource& in) : directory(in) {}

    Directory directory;
    ChunkLoader loader;
    Bytes loaded;
    uint64_t loaded_position = 0;
};

Reader::Reader(SeekableSource& in) : state_(std::make_unique<State>(in)) {}

Reader::~Reader() = default;

std::uint64_t Reader::size() {
    return state_->directory.total();
}

std::size_t Reader::read_at(std::uint64_t offset, std::span<std::byte> buffer) {
    State& state = *state_;
    size_t filled = 0;
    while (filled < buffer.size() && offset < size()) {
        if (offset < state.loaded_position ||
            offset - state.loaded_position >= state.loaded.size()) {
            state.loaded = {}; // In case loading fails half-way.
            const Chunk chunk = state.directory.find(offset);
            state.loaded = state.loader.load(chunk, state.directory.input());
            state.loaded_position = chunk.position;
        }
        const size_t copied = MemorySource(std::as_bytes(state.loaded))
                                  .read_at(offset - state.loaded_position, buffer.subspan(filled));
        filled += copied;
        offset += copied;
    }
    return filled;
}

} // namespace huff
