#include "block/encoder.hpp"

#include "block/planner/planner.hpp"
#include "payload/serial.hpp"

namespace huff::detail {

namespace {

KindSet transforms_for(const Effort& effort, const Options& options) {
    const bool searches_records = effort.records.search != Search::none && options.stride != 1;
    KindSet kinds;
    kinds.set(BlockKind::runs, effort.runs != Search::none);
    kinds.set(BlockKind::planes, searches_records || options.stride > 1);
    kinds.set(BlockKind::predicted, searches_records);
    kinds.set(BlockKind::matches, effort.matches.lengths[0] != 0 && options.matches);
    return kinds;
}

} // namespace

bool can_encode(Level /*level*/) {
    return true;
}

struct BlockEncoder::State {
    PlainCoder coder;
    Planner planner{coder};
    Buffer<> rival;
};

BlockEncoder::BlockEncoder() : state_(std::make_unique<State>()) {}
BlockEncoder::~BlockEncoder() = default;

unsigned BlockEncoder::encode(Bytes chunk, const Options& options, ByteWriter& out) {
    const auto encode_with = [&](const Effort& effort, ByteWriter& to) {
        const KindSet kinds = transforms_for(effort, options);
        state_->planner.write_sequence(
            chunk, options.stride > 1 ? KindSet{BlockKind::planes, BlockKind::predicted} : kinds,
            kinds, {effort, options.stride}, to);
    };
    if (options.level < Level::best) {
        encode_with(effort_of(options.level), out);
        return format_version_for(options);
    }
    // Estimates can mislead, so the best level keeps its promise by trying the normal one too.
    ByteWriter rival(state_->rival.get(out.room().size()));
    encode_with(effort_of(Level::normal), rival);
    const ByteWriter start = out;
    encode_with(effort_of(Level::best), out);
    if (!rival.overflowed() && (out.overflowed() || rival.size() <= out.size() - start.size())) {
        out = start;
        out.bytes(rival.written());
    }
    return format_version_for(options);
}

void BlockEncoder::encode_with_stream_tree(Bytes chunk, const Code& tree, ByteWriter& out) {
    write_block_header({BlockKind::serial_same_tree, chunk.size()}, chunk.size(), out);
    encode_serial(tree, chunk, out);
}

} // namespace huff::detail
