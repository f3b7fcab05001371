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

/// Gathers the facts that the headers and trailers give.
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

class UsageTally {
public:
    UsageTally() {
        for (const KindFacts& kind : block_kinds) {
            usage_.push_back({kind.name});
        }
    }

    void add(const DecodedBlock& block) {
        // Kinds that share a name all count toward its first entry.
        BlockUsage& entry =
            *std::ranges::find(usage_, facts_of(block.header.kind).name, &BlockUsage::kind);
        ++entry.blocks;
        entry.original_bytes += block.header.size;
        entry.compressed_bytes += block.coded_size;
    }

    [[nodiscard]] std::vector<BlockUsage> kinds_in_use() const {
        std::vector<BlockUsage> used = usage_;
        std::erase_if(used, [](const BlockUsage& entry) { return entry.blocks == 0; });
        return used;
    }

private:
    std::vector<BlockUsage> usage_;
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
    UsageTally outermost;
    UsageTally in_calls;
    TableShape table;
    const BlockDecoder::Observer tally = [&](const DecodedBlock& block) {
        (block.is_in_calls ? in_calls : outermost).add(block);
        table = block.table.original_bytes > table.original_bytes ? block.table : table;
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
    info.blocks = outermost.kinds_in_use();
    if (far.blocks > 0) {
        info.blocks.push_back(far);
    }
    info.blocks_in_calls = in_calls.kinds_in_use();
    info.table = table;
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
