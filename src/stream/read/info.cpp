// Facts about compressed data.
#include "stream/read/directory.hpp"
#include "stream/read/scanner.hpp"
#include "stream/read/stream_reader.hpp"
#include "stream/sinks.hpp"

#include <huff/huff.hpp>

#include <algorithm>

namespace huff {
namespace {

using namespace detail;

/// Gathers the facts that the records give.
class Counter {
public:
    explicit Counter(Source& in) : input_(in), scanner_(input_) {}

    [[nodiscard]] Input& input() { return input_; }

    std::optional<Chunk> next() {
        std::optional<Chunk> chunk = scanner_.next();
        if (chunk) {
            ++info_.chunks;
            info_.window = std::max(info_.window, chunk->stream.window);
        }
        return chunk;
    }

    Info result() {
        info_.original_bytes = scanner_.original_bytes();
        info_.compressed_bytes = input_.position();
        info_.streams = scanner_.streams();
        return info_;
    }

private:
    Input input_;
    Scanner scanner_;
    Info info_;
};

} // namespace

Info read_info(SeekableSource& in) {
    Info info;
    info.compressed_bytes = in.size();
    for_each_stream_backward(in, [&info](const StreamExtent& extent) {
        info.original_bytes += extent.total;
        info.chunks += extent.chunks;
        info.window = std::max(info.window, extent.window);
        ++info.streams;
    });
    return info;
}

Info read_info_sequential(Source& in) {
    Counter counter(in);
    while (counter.next()) {
    }
    return counter.result();
}

Info survey(Source& in) {
    return survey_within(in, default_window_limit);
}

Info survey_within(Source& in, std::uint64_t window_limit) {
    std::vector<BlockUsage> usage;
    usage.reserve(block_kinds.size());
    for (const KindFacts& kind : block_kinds) {
        usage.push_back({kind.name});
    }
    const BlockDecoder::Observer tally = [&usage](BlockHeader header, size_t coded_size) {
        // Kinds that share a name all count toward its first entry.
        BlockUsage& entry =
            *std::ranges::find(usage, facts_of(header.kind).name, &BlockUsage::kind);
        ++entry.blocks;
        entry.original_bytes += header.size;
        entry.compressed_bytes += coded_size;
    };
    BlockUsage far{"far"};
    const auto tally_copies = [&far](const Chunk& chunk, const ChunkBody& body) {
        far.blocks += body.copy_count;
        far.original_bytes += chunk.header.size - body.own.size;
        far.compressed_bytes += chunk.header.body_size() - body.own.coded.size();
    };

    Counter counter(in);
    Workspace workspace({.window_limit = window_limit});
    Discard nowhere;
    StreamReader reader(counter.input(), nowhere, workspace);
    reader.set_observers({tally, tally_copies});
    reader.run([&counter] { return counter.next(); });
    Info info = counter.result();
    usage.push_back(far);
    std::erase_if(usage, [](const BlockUsage& entry) { return entry.blocks == 0; });
    info.blocks = std::move(usage);
    return info;
}

std::uint64_t decompressed_size(std::span<const std::byte> in) {
    MemorySource source(in);
    return read_info(source).original_bytes;
}

bool has_magic(std::span<const std::byte> head) noexcept {
    return starts_with(as_uint8(head), stream_magic);
}

} // namespace huff
