#include "planner/planner.hpp"

#include "planner/levels.hpp"
#include "planner/output.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

/// Trials use a quicker search, since a deep one inside a block hardly changes which plan is best.
Effort for_trials(Effort effort) {
    effort.care = std::min(effort.care, Care::careful);
    effort.matches = effort_of(Level::normal).matches;
    return effort;
}

} // namespace

void Planner::write_sequence(Bytes data, std::span<const Part> parts, const Request& request,
                             ByteWriter& out) {
    transforms_.start_sequence();
    SequenceWriter sequence(data, request.effort, out, commons_.coder);
    const Output output(*this, request, data, sequence);
    const bool always_tries_matches = request.effort.care == Care::nested && request.parent;
    size_t start = 0;
    for (const Part& part : parts) {
        const KindSet wanted =
            part.wanted | (always_tries_matches ? KindSet{BlockKind::matches} : KindSet{});
        write_sections(start, start + part.size, wanted & request.allowed, output);
        start += part.size;
    }
    assert(start == data.size());
    sequence.finish();
}

void Planner::write_regions(size_t start, size_t end, KindSet wanted, const Output& output) {
    const Request& request = output.request;
    if (wanted.empty()) {
        return write({BlockKind::stored, start, end}, output);
    }
    if (request.wants_estimate) {
        return estimate_regions(start, end, wanted, output);
    }
    const auto trial = [&](const Plan& plan) {
        return try_plan(plan, request, output.sequence).size;
    };
    // Trials on the many short parts of a columns block take 3% of its time, and save 0.3%.
    const bool trusts_estimates =
        request.parent == BlockKind::columns && request.effort.care == Care::quick;
    RegionChoice choice(transforms_, wanted, end,
                        trusts_estimates ? RegionChoice::Trial{} : std::cref(trial));
    Plan current{BlockKind::stored, start, start};
    while (current.end < end) {
        Region region = choice.region_at(request, output.sequence, current.end, sample_);
        Plan next = choice.choose(region, current);
        if (next.kind == current.kind &&
            (next.is_plain() || transforms_[next.kind].join(current, next))) {
            current.end = next.end;
        } else {
            write(current, output);
            current = std::move(next);
        }
    }
    write(current, output);
}

/// The blocks get no content, only as much room as they would take.
void Planner::estimate_regions(size_t start, size_t end, KindSet wanted, const Output& output) {
    RegionChoice choice(transforms_, wanted, end, {});
    for (Plan current{BlockKind::stored, start, start}; current.end < end;) {
        Region region = choice.region_at(output.request, output.sequence, current.end, sample_);
        current = choice.choose(region, current);
        output.to.begin(current.kind, region.bytes.size())
            .advance(bytes_for_bits(static_cast<size_t>(current.cost)));
    }
}

void Planner::write(const Plan& plan, const Output& output) {
    if (plan.is_plain()) {
        return output.to.write_plain(output.bytes_of(plan));
    }
    unsigned& version = commons_.written.version;
    version = std::max(version, facts_of(plan.kind).since_version);
    if (!plan.name.empty() && !output.request.parent) {
        commons_.written.cutters.add({plan.name, plan.end - plan.start});
    }
    transforms_[plan.kind].write(
        plan, Output(*this, output.request, output.sequence, output.to, plan.kind));
}

TrialResult Planner::try_plan(const Plan& plan, const Request& request, Bytes sequence) {
    const Effort quick = for_trials(request.effort);
    const Request trial_request = request.with(quick);

    const Written before = commons_.written;
    const Bytes bytes = sequence.subspan(plan.start, plan.end - plan.start);
    ByteWriter out(trial_.get(bytes.size()));
    SequenceWriter writer(bytes, quick, out, commons_.coder);
    handed_on_ = 0;
    write(plan, Output(*this, trial_request, sequence, writer));
    writer.finish();
    commons_.written = before;
    return {out.size() + (out.overflowed() ? 1 : 0), handed_on_};
}

/// This planner's indexes belong to the sequence at hand, so the idle one below it does the work.
TrialResult Planner::try_sequence(Bytes data, KindSet wanted, const Request& request) {
    const Written before = commons_.written;
    ByteWriter out(trial_.get(data.size()));
    const Part whole{data.size(), wanted};
    inner().write_sequence(data, {&whole, 1}, request, out);
    commons_.written = before;
    return {out.size(), data.size()};
}

Planner& Planner::inner() {
    if (!inner_) {
        inner_ = std::make_unique<Planner>(commons_);
    }
    return *inner_;
}

} // namespace huff::detail
