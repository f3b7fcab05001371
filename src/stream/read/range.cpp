// Reading part of the original data.
#include "stream/read/random_access.hpp"
#include "stream/read/scanner.hpp"
#include "stream/read/stream_reader.hpp"

#include <huff/context.hpp>

#include <set>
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
            if (!chunk || chunk->end() > range.offset || chunk->can_be_cited()) {
                return chunk;
            }
        }
        return std::nullopt;
    });
    check_start(range, scanner.original_bytes());
    return reader.written();
}

/// A range of up to this size seldom needs more than a few of the chunks that its own cite.
constexpr uint64_t short_range = chunk_size / 4;

uint64_t read_short_range(Directory& directory, uint64_t start, uint64_t end, Sink& out,
                          uint64_t max_output) {
    RandomAccess data(directory);
    uint64_t written = 0;
    while (start + written < end) {
        write_within_limit(data.at(start + written, end - start - written), out, written,
                           max_output);
    }
    return written;
}

/// The positions of the chunks before `start` that those from there to `end` cite. A fault ends the
/// look silently, since decoding meets it again, after the good bytes before it.
std::set<uint64_t> cited_before(Directory& directory, uint64_t start, uint64_t end) {
    std::set<uint64_t> cited;
    try {
        const Chunk first = directory.find(start);
        uint64_t passed = 0; // Once it is a whole window, no earlier chunk is in reach.
        for (Chunk chunk = first; first.header.number > 0 && passed < first.stream.window;
             chunk = directory.find(chunk.end())) {
            if (chunk.stream_position() != first.stream_position()) {
                break;
            }
            size_t own_size = chunk.header.size;
            if (chunk.header.has_copies) {
                const ChunkBody front =
                    peek_body(chunk.header, directory.input().peek(max_peeked_size));
                own_size = front.own.size;
                for (const Citation& citation : front.citations) {
                    if (citation.number < first.header.number) {
                        cited.insert(first.stream_position() + citation.number * chunk_size);
                    }
                }
            }
            passed += window_share(own_size);
            if (chunk.end() >= end) {
                break;
            }
        }
    } catch (const Error&) {
        return cited;
    }
    return cited;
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
    std::set<uint64_t> sources;
    if (position < end) {
        if (const Chunk first = directory->find(position);
            first.header.has_copies && end - position <= short_range) {
            check_window_limit(first.stream, workspace.options());
            return read_short_range(*directory, position, end, out, workspace.options().max_output);
        }
        sources = cited_before(*directory, position, end);
    }
    StreamReader reader(directory->input(), out, workspace, range);
    reader.run([&]() -> std::optional<Chunk> {
        if (!sources.empty()) {
            Chunk source = directory->find(*sources.begin());
            sources.erase(sources.begin(), sources.lower_bound(source.end()));
            return source;
        }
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
    explicit State(SeekableSource& in) : directory(in), data(directory) {}

    Directory directory;
    RandomAccess data;
};

Reader::Reader(SeekableSource& in) : state_(std::make_unique<State>(in)) {}

Reader::~Reader() = default;

std::uint64_t Reader::size() {
    return state_->directory.total();
}

std::size_t Reader::read_at(std::uint64_t offset, std::span<std::byte> buffer) {
    size_t filled = 0;
    while (filled < buffer.size() && offset < size()) {
        const Bytes bytes = state_->data.at(offset, buffer.size() - filled);
        const size_t copied = MemorySource(std::as_bytes(bytes)).read(buffer.subspan(filled));
        filled += copied;
        offset += copied;
    }
    return filled;
}

} // namespace huff
