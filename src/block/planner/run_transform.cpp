#include "block/planner/run_transform.hpp"

#include "block/planner/planner.hpp"
#include "block/planner/run_choice.hpp"
#include "block/planner/sample.hpp"
#include "block/runs.hpp"

namespace huff::detail {

std::optional<Bid> RunTransform::bid(const Stretch& window, size_t region_size) {
    const auto before = std::span(rules_).first(region_size != 0 ? rules_.size() : 0);
    offered_ = choose_run_rule(window.bytes, before, window.request.effort, repeats_);
    // Neighbouring windows share one block, whatever their rules.
    return offered_.kind == RunRule::Kind::none ? std::nullopt : std::optional(Bid{true});
}

void RunTransform::accept(bool extends) {
    rules_.resize(extends ? rules_.size() : 0);
    rules_.push_back(offered_);
}

void RunTransform::write(const Stretch& region, SequenceWriter& to) {
    const Bytes data = region.bytes;
    RunExtractor extractor(data, region.scratch);
    size_t offset = 0;
    for (const RunRule rule : rules_) {
        const Bytes window = window_at(data, offset);
        RunFinder(window, repeats_).for_each(rule, [&](size_t start, size_t length) {
            extractor.add_run(offset + start, length);
        });
        offset += window.size();
    }
    const RunSequences parts = extractor.finish();
    if (parts.values.empty()) { // The sample's pieces joined into a run that is not there.
        return to.write_plain(data);
    }
    if (parts.values.size() == 1 && parts.literals.empty()) {
        return to.begin(BlockKind::repeat, data.size()).byte(data[0]);
    }

    ByteWriter& out = to.begin(BlockKind::runs, data.size());
    out.varint(parts.values.size());
    out.varint(parts.literals.size());
    for (const Bytes part : {parts.literals, parts.gaps, parts.lengths, parts.values}) {
        region.inner.write_sequence(part, {}, region.request, out);
    }
    extractor.write_escapes(out);
}

} // namespace huff::detail
