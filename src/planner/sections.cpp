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

constexpr auto& section_transforms = transforms_in<Scope::section>;

/// Columns decode at a third of the speed of matches, and sorted blocks at a thirtieth. So they
/// must save one part in this many.
constexpr Bits min_section_saving = 64;

/// Where matches alone leave under one byte in this many, they run at several times the speed of
/// columns, and a cutter with weak signs has little left to gain.
constexpr size_t min_ratio_to_stop = 50;

/// Keeps the smallest of several codings of one section.
class Final {
public:
    Final(SequenceWriter& writer, Written& written)
        : writer_(writer), written_(written), start_(writer.mark()), before_(written) {}

    /// Of the best so far, with the price of its transform.
    [[nodiscard]] Bits best_price() const { return best_price_; }

    template <class Write>
    void run(const Plan& plan, Write write) {
        if (is_best_in_place_) {
            const Bytes blocks = *writer_.written_since(start_);
            const MutableBytes copy = best_space_.get(blocks.size());
            copy_bytes(blocks, copy.data());
            best_ = copy;
            best_written_ = written_;
        }
        rewind();
        write();
        const std::optional<Bytes> blocks = writer_.written_since(start_);
        const Bits size = blocks ? bits_in(blocks->size()) : 0;
        const Bits price = size + (plan.is_plain() ? 0 : size / min_section_saving);
        is_best_in_place_ = blocks && price < best_price_;
        best_price_ = is_best_in_place_ ? price : best_price_;
    }

    /// If none had room, the output stays overflowed.
    void keep_best(size_t section_size) {
        if (!is_best_in_place_ && best_price_ != INT64_MAX) {
            rewind();
            writer_.write_again(best_, section_size);
            written_ = best_written_;
        }
    }

private:
    void rewind() {
        writer_.rewind(start_);
        written_ = before_;
    }

    SequenceWriter& writer_;
    Written& written_;
    SequenceWriter::Mark start_;
    Written before_;
    Bits best_price_ = INT64_MAX;
    bool is_best_in_place_ = false; // Whether it is the last that was written.
    Written best_written_;
    Bytes best_;
    Buffer<> best_space_;
};

} // namespace

void Planner::write_sections(size_t start, size_t end, KindSet wanted, const Output& output) {
    const auto kind = std::ranges::find_if(
        section_transforms, [wanted](BlockKind next) { return wanted.contains(next); });
    if (kind == section_transforms.end()) {
        return write_regions(start, end, wanted, output);
    }
    const KindSet others = wanted.without(*kind);
    for (;;) {
        std::vector<Plan> plans = transforms_[*kind].plan_section(output.sequence, start, end);
        if (plans.empty()) {
            return write_sections(start, end, others, output);
        }
        write_sections(start, plans[0].start, others, output);
        start = plans[0].end;
        plans[0].is_rough ? race(plans, others, output) : write(plans[0], output);
    }
}

void Planner::race(std::vector<Plan>& plans, KindSet others, const Output& output) {
    const Effort& effort = output.request.effort;
    const Plan plain{BlockKind::stored, plans[0].start, plans[0].end};
    const Bytes section = output.bytes_of(plain);
    Final final(output.to, commons_.written);
    const auto code_in_full = [&](const Plan& plan, const Effort& with) {
        const Request request = output.request.with(with);
        const Output in_full(*this, request, output.sequence, output.to);
        final.run(plan, [&] {
            plan.is_plain() ? write_sections(plan.start, plan.end, others, in_full)
                            : write(plan, in_full);
        });
    };
    // If every cutter is a long shot, the quick levels try none once matches have done very well.
    const bool may_stop_early =
        effort.care == Care::quick &&
        std::ranges::all_of(plans, [](const Plan& plan) { return plan.signs == Signs::weak; });
    // The exhaustive levels never trust a sample to rule out the way without the transform.
    const bool has_bye = effort.is_exhaustive() || deserves_bye(section) ||
                         (may_stop_early && is_mostly_repeats(section));
    if (has_bye) {
        // Long matches save so much time that the rest can have a deeper search.
        code_in_full(plain, may_stop_early && effort.with_time_to_spare
                                ? effort_of(*effort.with_time_to_spare)
                                : effort);
        if (may_stop_early && final.best_price() < bits_in(section.size() / min_ratio_to_stop)) {
            return;
        }
    }
    // Longer blocks learn more, but cannot follow text that changes. So in a large chunk, the
    // lower levels' way competes with them, in which each MiB has a cutter of its own.
    if (effort.is_exhaustive() && plans[0].kind == BlockKind::columns &&
        section.size() > usual_sequence_size) {
        final.run(plans[0], [&] { write_each_mebibyte(plans, output); });
    }
    if (!effort.is_exhaustive()) {
        plans.insert(plans.begin(), plain);
    }
    run_heats(plans, effort.care,
              [&](const Plan& sample) { return code_sample(sample, others, output); });
    for (const Plan& plan : plans) {
        // A plan that has dropped out gets another chance if the winner has done worse than that
        // plan's sample did, since the sample was then not typical.
        if (plan.cost < final.best_price() && !(has_bye && plan.is_plain())) {
            code_in_full(plan, effort);
        }
    }
    final.keep_best(section.size());
}

/// Writes a section as one block for each MiB, with the plan that codes that MiB best.
void Planner::write_each_mebibyte(std::span<const Plan> plans, const Output& output) {
    for (size_t start = plans[0].start; start < plans[0].end; start += usual_sequence_size) {
        Plan best;
        size_t best_size = SIZE_MAX;
        for (Plan plan : plans) {
            plan.start = start;
            plan.end = std::min(start + usual_sequence_size, plan.end);
            // A plan without a rival needs no trial.
            if (const size_t size = plans.size() == 1 ? 0 : code_sample(plan, {}, output).size;
                size < best_size) {
                best = std::move(plan);
                best_size = size;
            }
        }
        write(best, output);
    }
}

/// All levels search their samples alike, so that a higher one does not drop the plan with which a
/// lower one wins. The quick ones build no trees for them, and race the cutters against matches
/// alone: text that suits planes has lines of one length, and gets a bye.
TrialResult Planner::code_sample(const Plan& sample, KindSet others, const Output& output) {
    Request request = output.request.with(effort_of(Level::normal));
    request.wants_estimate = output.request.effort.care == Care::quick;
    const KindSet wanted = request.wants_estimate ? others & KindSet{BlockKind::matches} : others;
    return sample.is_plain() ? try_sequence(output.bytes_of(sample), wanted, request)
                             : try_plan(sample, request, output.sequence);
}

} // namespace huff::detail
