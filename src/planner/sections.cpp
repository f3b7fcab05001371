// The planner's first step: where a transform for long sections is used, and with which plan.
//
// The plans for a section, such as one for each cutter, race each other and the way without the
// transform. Heats on samples leave a few finalists, and mostly just one. Those code the whole
// section, and the smallest result stays.
#include "planner/byes.hpp"
#include "planner/heats.hpp"
#include "planner/levels.hpp"
#include "planner/output.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

/// Each gets what those before it have left. The call filter wraps the other two, and block
/// sorting is measured against the best that all the others can do.
constexpr std::array section_transforms{BlockKind::calls, BlockKind::sorted, BlockKind::columns};

/// Columns decode at a third of the speed of matches, and sorted blocks at a thirtieth. So they
/// must save one part in this many.
constexpr Bits min_section_saving = 64;

} // namespace

void Planner::write_sections(size_t start, size_t end, KindSet wanted, const Output& output) {
    const auto* const kind = std::ranges::find_if(
        section_transforms, [wanted](BlockKind next) { return wanted.contains(next); });
    if (kind == section_transforms.end()) {
        return write_windows(start, end, wanted, output);
    }
    const KindSet others = wanted.without(*kind);
    for (;;) {
        std::vector<Plan> plans =
            transforms_[*kind].plan_section(output.request, output.sequence, start, end);
        if (plans.empty()) {
            return write_sections(start, end, others, output);
        }
        write_sections(start, plans[0].start, others, output);
        start = plans[0].end;
        if (!plans[0].is_rough) {
            write(plans[0], output);
            continue;
        }
        // The exhaustive levels never trust a sample to rule out the way without the transform.
        const bool has_bye =
            output.request.effort.is_exhaustive() || deserves_bye(output.bytes_of(plans[0]));
        plans.push_back({BlockKind::stored, plans[0].start, plans[0].end});
        run_heats(std::span(plans).first(plans.size() - (has_bye ? 1 : 0)),
                  output.request.effort.care,
                  [&](const Plan& sample) { return code_sample(sample, others, output); });
        write_smallest(plans, others, output);
    }
}

/// All levels code their samples alike, so that a higher one does not drop the plan with which a
/// lower one wins.
TrialResult Planner::code_sample(const Plan& sample, KindSet others, const Output& output) {
    const Request request = output.request.with(effort_of(Level::normal));
    return sample.is_plain() ? try_sequence(output.bytes_of(sample), others, request)
                             : try_plan(sample, request, output.sequence);
}

void Planner::write_smallest(std::span<const Plan> plans, KindSet others, const Output& output) {
    const Written before = commons_.written;
    const SequenceWriter::Mark start = output.to.mark();
    Bits best_price = INT64_MAX;
    Written best_written;
    Bytes best;
    Buffer<> best_space; // A plan may come here again, for a section of its own.
    for (const Plan& plan : plans) {
        // A plan that has dropped out gets another chance if the winner has done worse than that
        // plan's sample did, since the sample was then not typical.
        if (plan.cost >= best_price) {
            continue;
        }
        output.to.rewind(start);
        commons_.written = before;
        plan.is_plain() ? write_sections(plan.start, plan.end, others, output)
                        : write(plan, output);
        if (const std::optional<Bytes> blocks = output.to.written_since(start)) {
            const Bits size = bits_in(blocks->size());
            if (const Bits price = size + (plan.is_plain() ? 0 : size / min_section_saving);
                price < best_price) {
                best_price = price;
                best_written = commons_.written;
                const MutableBytes copy = best_space.get(blocks->size());
                copy_bytes(*blocks, copy.data());
                best = copy;
            }
        }
    }
    if (best_price != INT64_MAX) { // Otherwise none had room, and the output stays overflowed.
        output.to.rewind(start);
        output.to.write_again(best, plans[0].end - plans[0].start);
        commons_.written = best_written;
    }
}

} // namespace huff::detail
