#include "block/planner/runs/run_transform.hpp"

#include "block/runs.hpp"

namespace huff::detail {

std::optional<Bid> RunTransform::bid(Window& window, const Bidding& bidding) {
    if (bidding.settled) {
        return std::nullopt;
    }
    const std::optional<RunChoice> last =
        bidding.region_size > 0 ? std::optional(offered_) : std::nullopt;
    const std::optional<RunChoice> choice = choose_runs(window, last, repeats_);
    if (!choice) {
        return std::nullopt;
    }
    offered_ = *choice;
    // Neighbouring windows share one block, whatever their rules. The other transforms take out
    // runs as well, so this cost says little about theirs.
    return Bid{.cost = choice->cost, .extends_region = true, .sets_bar = false};
}

void RunTransform::accept(bool extends) {
    rules_.resize(extends ? rules_.size() : 0);
    rules_.push_back(offered_.rule);
}

void RunTransform::write(const Region& region, Plan plan) {
    const Bytes data = region.bytes;
    RunExtractor extractor(data, region.scratch);
    size_t offset = 0;
    bool has_pairs = false;
    for (const RunRule rule :
         plan == Plan::accepted ? std::span(rules_) : std::span(&offered_.rule, 1)) {
        const Bytes window = window_at(data, offset);
        RunFinder(window, repeats_).for_each(rule, [&](size_t start, size_t length) {
            extractor.add_run(offset + start, length);
        });
        has_pairs = has_pairs || rule.kind == RunRule::Kind::crlf_line_ends;
        offset += window.size();
    }
    const RunSequences parts = extractor.finish();
    if (parts.values.empty()) { // The sample's pieces joined into a run that is not there.
        return region.to.write_plain(data);
    }
    if (parts.values.size() == 1 && parts.literals.empty()) {
        return region.to.begin(BlockKind::repeat, data.size()).byte(data[0]);
    }

    ByteWriter& out = region.to.begin(BlockKind::runs, data.size());
    out.varint(parts.values.size());
    out.varint(parts.literals.size());
    // Line ends of two bytes make the gaps and values alternate, which only matches can shrink.
    const KindSet alternating = has_pairs ? KindSet{BlockKind::matches} : KindSet{};
    region.write_inner(parts.literals, {}, out);
    region.write_inner(parts.gaps, alternating, out);
    region.write_inner(parts.lengths, {}, out);
    region.write_inner(parts.values, alternating, out);
    extractor.write_escapes(out);
}

} // namespace huff::detail
