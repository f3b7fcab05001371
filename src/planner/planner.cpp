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

void Planner::write_windows(size_t start, size_t end, KindSet wanted, const Output& output) {
    Plan current{BlockKind::stored, start, wanted.empty() ? end : start};
    const auto trial = [&](const Plan& plan) {
        return size_on_trial(plan, output.request, output.sequence);
    };
    WindowChoice choice(transforms_, wanted, std::cref(trial));
    while (current.end < end) {
        Window window(output.request, output.sequence, current.end,
                      choice.window_end(output.sequence, current.end, end), sample_);
        Plan next = choice.choose(window, current);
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

void Planner::write(const Plan& plan, const Output& output) {
    if (plan.is_plain()) {
        return output.to.write_plain(output.bytes_of(plan));
    }
    commons_.kinds_written.set(plan.kind, true);
    unsigned& version = commons_.demands.version;
    version = std::max(version, facts_of(plan.kind).since_version);
    transforms_[plan.kind].write(
        plan, Output(*this, output.request, output.sequence, output.to, plan.kind));
}

size_t Planner::size_on_trial(const Plan& plan, const Request& request, Bytes sequence) {
    const Effort quick = for_trials(request.effort);
    const Request trial_request = request.with(quick);

    const PlannerCommons::Demands demands = commons_.demands;
    const Bytes bytes = sequence.subspan(plan.start, plan.end - plan.start);
    ByteWriter out(trial_.get(bytes.size()));
    SequenceWriter writer(bytes, quick, out, commons_.coder);
    write(plan, Output(*this, trial_request, sequence, writer));
    writer.finish();
    commons_.demands = demands;
    return out.size() + (out.overflowed() ? 1 : 0);
}

Planner& Planner::inner() {
    if (!inner_) {
        inner_ = std::make_unique<Planner>(commons_);
    }
    return *inner_;
}

} // namespace huff::detail
