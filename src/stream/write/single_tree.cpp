// The textbook method over a whole file: count, build one tree, then code in a second pass.
#include "stream/write/stream_writer.hpp"

namespace huff {
namespace {

using namespace detail;

struct FirstPass {
    ByteCounts counts{};
    Trailer summary; // Its total and digest tell whether the second pass saw the same bytes.
};

FirstPass count_input(SeekableSource& in) {
    FirstPass pass;
    Input input(in);
    Buffer<> space;
    ChunkHeader header;
    do {
        const Bytes chunk = input.take(chunk_size, space);
        if (chunk.empty() && header.number > 0) {
            break;
        }
        count_bytes(std::as_bytes(chunk), pass.counts);
        header.size = chunk.size();
        header.checksum = chunk_checksum(chunk, header.number);
        pass.summary.add(header);
        ++header.number;
    } while (header.size == chunk_size);
    return pass;
}

/// The header with the tree, or a plain one if no tree would make the data smaller.
StreamHeader header_for(const FirstPass& pass) {
    const Tree tree = build_tree(pass.counts);
    if (tree.leaf_count < 2) {
        return {};
    }
    const CodeLengths lengths = optimal_lengths(tree);
    StreamHeader header{.tree = std::make_shared<const Code>(lengths), .total = pass.summary.total};
    std::array<uint8_t, StreamHeader::max_size> space;
    ByteWriter out(space);
    write_stream_header(header, out);
    const uint64_t per_chunk = 4; // The block header, padding, and the coded size.
    const uint64_t coded = out.size() - StreamHeader::fixed_size + payload_bits(tree, lengths) / 8 +
                           per_chunk * pass.summary.units();
    return coded < header.total ? header : StreamHeader{};
}

} // namespace

Totals compress_single_tree(SeekableSource& in, Sink& out, const Options& options) {
    const FirstPass first = count_input(in);
    // Without a tree, the fast level stores the bytes, or notes that they are all the same. Either
    // way, the stream needs only version 1.
    Workspace workspace({.level = Level::fast, .threads = options.threads});
    StreamSettings settings = settings_for(workspace.options());
    settings.header = header_for(first);
    StreamWriter writer(out, workspace, std::move(settings));
    Input input(in);
    writer.add(input);
    if (writer.summary().total != first.summary.total ||
        writer.summary().digest != first.summary.digest) {
        throw Error(ErrorCode::input_changed, "the input changed between the two passes");
    }
    return writer.finish();
}

} // namespace huff
