#include "planner/encoder.hpp"

#include "base/spare_memory.hpp"
#include "payload/serial.hpp"
#include "planner/levels.hpp"
#include "planner/planner.hpp"
#include "transforms/columns/cutters/cutters.hpp"
#include "transforms/sorted/suffix_sorter.hpp"

#include <utility>

namespace huff::detail {

bool can_encode(Level level) {
    return !effort_of(level).transforms.contains(BlockKind::sorted) ||
           find_suffix_sorter() != nullptr;
}

bool looks_like_records(Bytes chunk) {
    constexpr size_t places = 4;
    const size_t part = chunk.size() / places;
    // Each look ends a quarter of a part early, and that must hold the padding that it reads.
    for (size_t i = 0; i < places; ++i) {
        if (part < 4 * value_padding ||
            candidates_for(chunk.subspan(i * part + part / 2, part / 4)).none()) {
            return false;
        }
    }
    return true;
}

struct BlockEncoder::State {
    Written encode(Bytes chunk, const Options& options, ByteWriter& out) {
        const Request request{effort_of(options.level), transforms_for(options), options.stride,
                              options.item_size};
        // A caller who names a stride asks for records, but those may still repeat.
        const KindSet for_records{BlockKind::planes, BlockKind::predicted, BlockKind::matches};
        Part whole{chunk.size(), options.stride > 1 ? for_records : request.allowed};
        const ByteWriter start = out;
        commons.written = {};
        planner.write_sequence(chunk, {&whole, 1}, request, out);
        if (commons.written.inner_bytes > inner_bytes_budget(chunk.size())) {
            // The format limits the bytes inside blocks, and each level of nesting can triple them.
            // No plan that wins is expected to pass the limit, but if one does, plain blocks are
            // safe.
            out = start;
            whole.wanted = {};
            commons.written.cutters = {};
            planner.write_sequence(chunk, {&whole, 1}, request, out);
        }
        return commons.written;
    }

    PlannerCommons commons;
    Planner planner{commons};
    Buffer<> rival; ///< For the same chunk at a quicker level.
    ScratchBudget budget;
};

BlockEncoder::BlockEncoder() = default;
BlockEncoder::~BlockEncoder() = default;

unsigned BlockEncoder::encode(Bytes chunk, const Options& options, ByteWriter& out) {
    if (!state_) {
        state_ = std::make_unique<State>();
    }
    state_->budget.start_chunk();
    const ByteWriter start = out;
    Written written = state_->encode(chunk, options, out);
    for (const Rival& quicker_level : settings_of(options.level).rivals) {
        const bool is_worth_slow_rivals =
            bits_in(out.size() - start.size()) < 2 * std::ssize(chunk) && !looks_like_text(chunk);
        if (quicker_level.is_slow && !is_worth_slow_rivals) {
            continue;
        }
        Options quicker = options;
        quicker.level = quicker_level.level;
        // It overflows if it is larger than the best so far.
        ByteWriter rival(state_->rival.get(out.size() - start.size()));
        if (Written by_rival = state_->encode(chunk, quicker, rival); !rival.overflowed()) {
            out = start;
            out.bytes(rival.written());
            written = std::move(by_rival);
        }
    }
    const bool is_large = chunk.size() > usual_sequence_size;
    if (state_->budget.finish_chunk() || is_large) {
        state_.reset();
        free_spare_memory();
    }
    cutters_ = out.overflowed() ? CutterTally{} : std::move(written.cutters);
    // Whatever its blocks are, a large chunk needs format 3.
    return is_large ? 3 : std::max(written.version, format_version_for(options));
}

void BlockEncoder::encode_with_stream_tree(Bytes chunk, const Code& tree, ByteWriter& out) {
    write_block_header({BlockKind::serial_same_tree, chunk.size()}, chunk.size(), out);
    encode_serial(tree, chunk, out);
}

} // namespace huff::detail
