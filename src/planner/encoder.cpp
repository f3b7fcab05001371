#include "planner/encoder.hpp"

#include "base/spare_memory.hpp"
#include "payload/serial.hpp"
#include "planner/levels.hpp"
#include "planner/planner.hpp"
#include "transforms/columns/cut.hpp"

#include <utility>

namespace huff::detail {

bool can_encode(Level level) {
    return !effort_of(level).transforms.contains(BlockKind::sorted) || make_sorted() != nullptr;
}

bool looks_like_records(Bytes chunk) {
    constexpr size_t places = 4;
    const size_t part = chunk.size() / places;
    for (size_t i = 0; i < places; ++i) {
        if (part < 4 * value_padding ||
            !detect_syntax(chunk.subspan(i * part + part / 2, part / 4), false)) {
            return false;
        }
    }
    return true;
}

struct BlockEncoder::State {
    /// Returns the lowest version that reads the blocks.
    unsigned encode(Bytes chunk, const Options& options, ByteWriter& out) {
        const Request request{effort_of(options.level), transforms_for(options), options.stride,
                              options.item_size};
        // A caller who names a stride asks for records, but those may still repeat.
        const KindSet for_records{BlockKind::planes, BlockKind::predicted, BlockKind::matches};
        Part whole{chunk.size(), options.stride > 1 ? for_records : request.allowed};
        const ByteWriter start = out;
        commons.demands = {};
        planner.write_sequence(chunk, {&whole, 1}, request, out);
        if (commons.demands.inner_bytes > inner_bytes_budget(chunk.size())) {
            // The format limits the bytes inside blocks, and each level of nesting can triple them.
            // No plan that wins is expected to pass the limit, but if one does, plain blocks are
            // safe.
            out = start;
            whole.wanted = {};
            planner.write_sequence(chunk, {&whole, 1}, request, out);
        }
        return commons.demands.version;
    }

    PlannerCommons commons;
    Planner planner{commons};
    Buffer<> rival;     ///< For the same chunk at a quicker level.
    KindSet kinds_held; ///< The bulky transforms that have taken scratch memory in any chunk.
};

BlockEncoder::BlockEncoder() = default;
BlockEncoder::~BlockEncoder() = default;

unsigned BlockEncoder::encode(Bytes chunk, const Options& options, ByteWriter& out) {
    if (!state_) {
        state_ = std::make_unique<State>();
    }
    const ByteWriter start = out;
    unsigned version = state_->encode(chunk, options, out);
    // Estimates can mislead, and the optimal parser's prices can settle on a poor path. So the
    // levels that use it also encode the chunk at quicker levels, and keep the smallest result.
    // That adds a tenth to their time.
    for (const auto& [from, rival_level] :
         {std::pair{Level{7}, Level{6}}, {Level::best, Level::normal}}) {
        if (options.level < from) {
            continue;
        }
        Options quicker = options;
        quicker.level = rival_level;
        // It overflows if it is larger than the best so far.
        ByteWriter rival(state_->rival.get(out.size() - start.size()));
        if (const unsigned rival_version = state_->encode(chunk, quicker, rival);
            !rival.overflowed()) {
            out = start;
            out.bytes(rival.written());
            version = rival_version;
        }
    }
    // Each transform keeps its scratch memory at each depth, which would add up over a stream of
    // mixed data. So all is freed after a large chunk, and after one that did without a bulky
    // transform that holds some. A stream of one kind of data keeps the memory that it uses.
    const KindSet bulky{BlockKind::columns, BlockKind::predicted};
    const KindSet needed = std::exchange(state_->commons.kinds_written, {}) & bulky;
    state_->kinds_held = state_->kinds_held | needed;
    const bool is_large = chunk.size() > usual_sequence_size;
    if (is_large || (chunk.size() > usual_sequence_size / 2 && !state_->kinds_held.empty())) {
        if (is_large || state_->kinds_held != needed) {
            state_.reset();
        }
        free_spare_memory(); // This includes the arrays that have been outgrown.
    }
    return is_large ? 3 : std::max(version, format_version_for(options));
}

void BlockEncoder::encode_with_stream_tree(Bytes chunk, const Code& tree, ByteWriter& out) {
    write_block_header({BlockKind::serial_same_tree, chunk.size()}, chunk.size(), out);
    encode_serial(tree, chunk, out);
}

} // namespace huff::detail
