// Facts about compressed data.
#include "stream/read/directory.hpp"
#include "stream/read/scanner.hpp"

#include <huff/huff.hpp>

#include <algorithm>

namespace huff {
namespace {

using namespace detail;

template <class Visit>
Info scan(Source& in, Visit visit) {
    Input input(in);
    Scanner scanner(input);
    Info info;
    while (const std::optional<Chunk> chunk = scanner.next()) {
        ++info.chunks;
        visit(*chunk, input);
    }
    info.original_bytes = scanner.original_bytes();
    info.compressed_bytes = input.position();
    info.streams = scanner.streams();
    return info;
}

} // namespace

Info read_info(SeekableSource& in) {
    Info info;
    info.compressed_bytes = in.size();
    for_each_stream_backward(in, [&info](const StreamExtent& extent) {
        info.original_bytes += extent.total;
        info.chunks += extent.chunks;
        ++info.streams;
    });
    return info;
}

Info read_info_sequential(Source& in) {
    return scan(in, [](const Chunk&, Input&) {});
}

Info survey(Source& in) {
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
    ChunkLoader loader;
    Info info =
        scan(in, [&](const Chunk& chunk, Input& input) { loader.load(chunk, input, tally); });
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
