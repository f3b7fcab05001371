#include "planner/planner.hpp"

#include "planner/levels.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

/// Each gets what those before it have left. The call filter wraps the other two, and block
/// sorting is measured against the best that all the others can do.
constexpr std::array section_transforms{BlockKind::calls, BlockKind::sorted, BlockKind::columns};

/// The size of `out` since `start`, or more than any other size if it has overflowed.
size_t size_since(const ByteWriter& start, const ByteWriter& out) {
    return out.overflowed() ? SIZE_MAX / 2 : out.size() - start.size();
}

} // namespace

class Planner::Output final : public BlockOutput {
public:
    Output(Planner& planner, const Request& asked, Bytes all, SequenceWriter& writer,
           BlockKind kind = BlockKind::stored)
        : BlockOutput(asked, all, writer, planner.scratch_), planner_(planner), kind_(kind) {}

    using BlockOutput::write_sequence;

    void write_sequence(Bytes data, std::span<const Part> parts, ByteWriter& out) const override {
        planner_.commons_.demands.inner_bytes += data.size();
        planner_.inner().write_sequence(data, parts, request.inside(kind_), out);
    }

private:
    Planner& planner_;
    BlockKind kind_; // Of the block that is being written.
};

void Planner::write_sequence(Bytes data, std::span<const Part> parts, const Request& request,
                             ByteWriter& out) {
    transforms_.start_sequence();
    SequenceWriter sequence(data, request.effort, out, commons_.coder);
    const Output output(*this, request, data, sequence);
    const bool nests = request.effort.care == Care::nested && request.depth > 0;
    size_t start = 0;
    for (const Part& part : parts) {
        const KindSet wanted = part.wanted | (nests ? KindSet{BlockKind::matches} : KindSet{});
        write_sections(start, start + part.size, wanted & request.allowed, output);
        start += part.size;
    }
    assert(start == data.size());
    sequence.finish();
}

void Planner::write_sections(size_t start, size_t end, KindSet wanted, const Output& output) {
    const auto* const kind = std::ranges::find_if(
        section_transforms, [wanted](BlockKind next) { return wanted.contains(next); });
    if (kind == section_transforms.end()) {
        return write_windows(start, end, wanted, output);
    }
    const KindSet others = wanted.without(*kind);
    while (const std::optional<Plan> section =
               transforms_[*kind].plan_section(output.request, output.sequence, start, end)) {
        write_sections(start, section->start, others, output);
        if (section->is_rough) {
            write_if_smaller(*section, others, output);
        } else {
            write(*section, output);
        }
        start = section->end;
    }
    write_sections(start, end, others, output);
}

void Planner::write_if_smaller(const Plan& section, KindSet others, const Output& output) {
    // RACE
    (void)others;
    (void)size_since;
    write(section, output);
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
    unsigned& version = commons_.demands.version;
    version = std::max(version, facts_of(plan.kind).since_version);
    transforms_[plan.kind].write(
        plan, Output(*this, output.request, output.sequence, output.to, plan.kind));
}

size_t Planner::size_on_trial(const Plan& plan, const Request& request, Bytes sequence) {
    // A deep search inside a block hardly changes which block is best.
    Effort quick = request.effort;
    quick.care = std::min(quick.care, Care::careful);
    quick.matches = effort_of(Level::normal).matches;
    const Request trial_request{quick, request.allowed, request.stride, request.depth,
                                request.item_size};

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
