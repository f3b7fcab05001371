#include "planner/heats.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

/// The margins say how far a plan may be behind a rival and still go on, in percent of its cost.
/// Wider ones drop the best plan less often, and take more time.
struct Heat {
    size_t sample_size;
    Bits margin;
    /// This holds instead behind a cutter whose signs are less sure. The cutter that knows a format
    /// makes the most columns, and a short sample has too few rows to pay for them.
    Bits margin_if_surer;
    /// Columns gain more from a longer stretch than text does, as they have more to describe and to
    /// learn. This is added for a plan that leaves no text, against a rival that leaves it all.
    Bits allowance;
};
// clang-format off
/// On logs, tables and JSON, these come within half a percent of coding every plan in full.
constexpr std::array quick_heats{
    Heat{.sample_size = 16 * kib,  .margin = 9,  .margin_if_surer = 16, .allowance = 70},
    Heat{.sample_size = 64 * kib,  .margin = 0,  .margin_if_surer = 10, .allowance = 32},
    Heat{.sample_size = 256 * kib, .margin = 0,  .margin_if_surer = 0,  .allowance = 12}};
constexpr std::array careful_heats{
    Heat{.sample_size = 16 * kib,  .margin = 18, .margin_if_surer = 30, .allowance = 70},
    Heat{.sample_size = 64 * kib,  .margin = 8,  .margin_if_surer = 18, .allowance = 40},
    Heat{.sample_size = 256 * kib, .margin = 3,  .margin_if_surer = 6,  .allowance = 20}};
// clang-format on
/// The exhaustive levels trust no sample. Beside their own search, a quick coding of the whole
/// section takes no time.
constexpr size_t whole_section = 0;
constexpr std::array exhaustive_heats{
    Heat{.sample_size = whole_section, .margin = 2, .margin_if_surer = 10, .allowance = 0}};
/// A heat saves no time on a section that is shorter than this many samples.
constexpr size_t min_samples_per_section = 3;

std::span<const Heat> heats_for(Care care) {
    return care == Care::quick     ? quick_heats
           : care == Care::careful ? careful_heats
                                   : std::span<const Heat>(exhaustive_heats);
}

struct Runner {
    Plan plan;
    size_t rank; ///< Its place among the plans, of which those with the surest signs come first.
    size_t sample_size = 0; ///< Of its last heat.
    TrialResult result = {};

    /// The rest of the section is expected to cost what the bytes did by which the sample has
    /// grown. That leaves out the trees and descriptors, which only a short sample feels.
    void record(size_t size, TrialResult next) {
        const Bits added = bits_in(next.size - std::min(next.size, result.size));
        const auto rest = static_cast<Bits>(plan.end - plan.start - size);
        plan.cost = bits_in(next.size) + added * rest / static_cast<Bits>(size - sample_size);
        sample_size = size;
        result = next;
    }

    [[nodiscard]] bool may_overtake(const Runner& rival, const Heat& heat) const {
        const size_t left = std::min(result.handed_on, sample_size);
        const size_t rival_left = std::clamp(rival.result.handed_on, left, sample_size);
        const bool is_surer = rank < rival.rank && !rival.plan.is_plain();
        const Bits margin =
            (is_surer ? heat.margin_if_surer : heat.margin) +
            heat.allowance * static_cast<Bits>(rival_left - left) / static_cast<Bits>(sample_size);
        return plan.cost * (100 - margin) < rival.plan.cost * 100;
    }
};

} // namespace

void run_heats(std::span<Plan> plans, Care care,
               const std::function<TrialResult(const Plan&)>& code) {
    const size_t section_size = plans[0].end - plans[0].start;
    std::vector<Runner> runners;
    for (Plan& plan : plans) {
        runners.push_back({std::move(plan), runners.size()});
    }
    auto dropped = plans.end();
    for (const Heat& heat : heats_for(care)) {
        if (runners.size() == 1 || section_size < min_samples_per_section * heat.sample_size) {
            break;
        }
        const size_t size = heat.sample_size == whole_section ? section_size : heat.sample_size;
        for (Runner& runner : runners) {
            Plan sample = runner.plan;
            sample.start += (section_size - size) / 2;
            sample.end = sample.start + size;
            runner.record(size, code(sample));
        }
        std::ranges::stable_sort(runners, {},
                                 [](const Runner& runner) { return runner.plan.cost; });
        for (auto last = runners.end(); --last != runners.begin();) {
            const auto is_in_reach = [&](const Runner& rival) {
                return last->may_overtake(rival, heat);
            };
            if (!std::all_of(runners.begin(), last, is_in_reach)) {
                *--dropped = std::move(last->plan);
                last = runners.erase(last);
            }
        }
    }
    for (size_t i = 0; i < runners.size(); ++i) {
        plans[i] = std::move(runners[i].plan);
        plans[i].cost = 0;
    }
}

} // namespace huff::detail
