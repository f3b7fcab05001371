#include "planner/heats.hpp"

#include "base/fixed_log.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

struct Heat {
    size_t sample_size;
    /// On a shorter section, the heat would save too little time, and is left out.
    size_t min_section_size;
    /// Columns gain more from a longer stretch than text does, as they have more to describe and to
    /// learn. So the cost of a plan that leaves no text counts for so many 1,000ths less, for each
    /// doubling from the sample to the section.
    Bits allowance;
    /// How far a plan may be behind the leader and still go on, in percent. A wider margin drops
    /// the best plan less often, and takes more time.
    Bits margin;
};
// clang-format off
/// These take about a tenth of the default level's time on logs, tables and JSON.
constexpr std::array quick_heats{
    Heat{.sample_size = 8 * kib,   .min_section_size = 24 * kib,  .allowance = 86, .margin = 8},
    Heat{.sample_size = 32 * kib,  .min_section_size = 256 * kib, .allowance = 60, .margin = 0}};
constexpr std::array careful_heats{
    Heat{.sample_size = 16 * kib,  .min_section_size = 48 * kib,  .allowance = 70, .margin = 60},
    Heat{.sample_size = 64 * kib,  .min_section_size = 192 * kib, .allowance = 55, .margin = 35},
    Heat{.sample_size = 256 * kib, .min_section_size = 768 * kib, .allowance = 40, .margin = 12}};
/// The exhaustive levels trust no sample. Beside their own search, a quick coding of the whole
/// section takes no time.
constexpr size_t whole_section = 0;
constexpr std::array exhaustive_heats{
    Heat{.sample_size = whole_section, .min_section_size = 0, .allowance = 0, .margin = 10}};
// clang-format on
constexpr Bits max_allowance = 800;
/// The slower levels try cutters again on each cutter's columns, so text that suits a dozen of them
/// about equally would crawl. They code only this many in full; a further one hardly ever wins.
constexpr size_t max_coded_in_full = 3;

std::span<const Heat> heats_for(Care care) {
    return care == Care::quick     ? std::span<const Heat>(quick_heats)
           : care == Care::careful ? std::span<const Heat>(careful_heats)
                                   : std::span<const Heat>(exhaustive_heats);
}

struct Runner {
    Plan plan;
    size_t sample_size = 0; ///< Of its last heat.
    TrialResult result = {};
    Bits cost = INT64_MAX; ///< What that suggests for the whole section.
    Bits score = 0;        ///< The same, with its allowance and handicap.

    /// The rest of the section is expected to cost what the bytes did by which the sample has
    /// grown. That leaves out the descriptors, which only a short sample feels.
    void run(const Heat& heat, const CodeSample& code) {
        const size_t section_size = plan.end - plan.start;
        const size_t size = heat.sample_size == whole_section ? section_size : heat.sample_size;
        Plan sample = plan;
        sample.start += (section_size - size) / 2;
        sample.end = sample.start + size;
        const TrialResult next = code(sample);
        const Bits added = bits_in(next.size - std::min(next.size, result.size));
        cost = bits_in(next.size) + added * static_cast<Bits>(section_size - size) /
                                        static_cast<Bits>(size - sample_size);
        const Bits doublings = Bits{fixed_log2(static_cast<uint32_t>(section_size / kib))} -
                               fixed_log2(static_cast<uint32_t>(size / kib));
        const Bits allowance =
            std::min(heat.allowance * doublings >> log_fraction_bits, max_allowance);
        const auto cut_out = static_cast<Bits>(size - std::min(size, next.handed_on));
        score = cost - cost * (allowance * cut_out / static_cast<Bits>(size)) / 1000;
        sample_size = size;
        result = next;
    }
};

/// Sorts the runners, and returns those that are within `margin` percent of the leader.
std::span<Runner> leaders_of(std::span<Runner> runners, Bits margin) {
    std::ranges::stable_sort(runners, {}, &Runner::score);
    const Bits bar = runners[0].score + runners[0].score * margin / 100;
    return {runners.begin(), std::ranges::upper_bound(runners, bar, {}, &Runner::score)};
}

// ---- The quick levels weigh time too, and take short cuts.

/// Columns are slower than matches, so their score counts for so many percent more.
void add_handicap(Runner& runner) {
    constexpr Bits usual = 2;
    // Cutters with weak signs are the slowest, and a sample flatters them most.
    constexpr Bits if_weak = 7;
    // One that also hands on nearly all of the text is no contender.
    constexpr Bits if_idle = 25;
    // Text that takes over three bits a byte even as columns is mostly noise, such as long random
    // numbers. A longer stretch teaches them little, so this replaces the allowance.
    constexpr Bits if_noisy = 7;
    if (runner.plan.is_plain()) {
        return;
    }
    if (bits_in(runner.result.size) > 3 * static_cast<Bits>(runner.sample_size)) {
        runner.score = runner.cost + runner.cost * if_noisy / 100;
    }
    const bool is_idle = runner.result.handed_on > runner.sample_size - runner.sample_size / 16;
    const Bits handicap = runner.plan.signs != Signs::weak ? usual : is_idle ? if_idle : if_weak;
    runner.score += runner.score * handicap / 100;
}

/// A cutter with strong signs has found the format if it takes a quarter less than matches do, or
/// leaves them under a quarter of the text. `first` is the first runner.
bool has_found_format(const Runner& runner, const Runner& first) {
    const bool is_far_ahead = first.plan.is_plain() && 4 * runner.cost < 3 * first.cost;
    return !runner.plan.is_plain() && runner.plan.signs != Signs::weak &&
           (runner.plan.signs == Signs::certain || is_far_ahead ||
            4 * runner.result.handed_on < runner.sample_size);
}

/// Many cutters make much the same cut, so one must clearly beat each that has surer signs.
bool is_outdone(const Runner& runner, std::span<const Runner> surer) {
    constexpr Bits min_lead = 64; // One part in this many.
    return std::ranges::any_of(surer, [&](const Runner& rival) {
        return !rival.plan.is_plain() && runner.cost + runner.cost / min_lead > rival.cost &&
               runner.score + runner.score / min_lead > rival.score;
    });
}

/// Returns the runners that go on, the leader first. The others follow them.
std::span<Runner> run_first_quick_heat(const Heat& heat, std::span<Runner> runners,
                                       const CodeSample& code) {
    for (auto next = runners.begin(); next != runners.end();) {
        next->run(heat, code);
        add_handicap(*next);
        if (has_found_format(*next, runners[0])) {
            std::rotate(runners.begin(), next, next + 1);
            return runners.first(1);
        }
        if (is_outdone(*next, {runners.begin(), next})) {
            std::rotate(next, next + 1, runners.end());
            runners = runners.first(runners.size() - 1);
        } else {
            ++next;
        }
    }
    // Columns can win by far more than they can lose, so they get a wider margin behind matches.
    constexpr Bits margin_behind_plain = 25;
    const bool plain_leads = std::ranges::min_element(runners, {}, &Runner::score)->plan.is_plain();
    size_t count = leaders_of(runners, plain_leads ? margin_behind_plain : heat.margin).size();
    // The allowance can flatter a poor cut, so a plan whose sample is a fifth smaller goes on too.
    for (size_t i = count; i < runners.size(); ++i) {
        if (5 * runners[i].cost < 4 * runners[0].cost) {
            std::swap(runners[count++], runners[i]);
        }
    }
    return runners.first(count);
}

/// How badly the `leader` must do in full for a plan that has dropped out to be coded too. That
/// takes long, so the plan must have promised half as much. Only matches that lost to the allowance
/// are taken at their word.
Bits quick_second_chance(const Runner& runner, const Runner& leader) {
    const bool is_trusted = runner.plan.is_plain() && runner.cost < leader.cost;
    return is_trusted ? runner.cost : 2 * std::min(runner.cost, INT64_MAX / 2);
}

} // namespace

void run_heats(std::span<Plan> plans, Care care, const CodeSample& code) {
    const bool is_quick = care == Care::quick;
    const size_t section_size = plans[0].end - plans[0].start;
    std::vector<Runner> runners;
    for (Plan& plan : plans) {
        runners.push_back({std::move(plan)});
    }
    std::span<Runner> left = runners;
    for (const Heat& heat : heats_for(care)) {
        if (left.size() == 1 || section_size < heat.min_section_size) {
            break;
        }
        if (is_quick && left[0].sample_size == 0) {
            left = run_first_quick_heat(heat, left, code);
            continue;
        }
        for (Runner& runner : left) {
            runner.run(heat, code);
            if (is_quick) {
                add_handicap(runner);
            }
        }
        left = leaders_of(left, heat.margin);
    }
    // Without any heat, all plans are finalists.
    const size_t finalists = is_quick && left[0].sample_size > 0 ? 1 : left.size();
    std::ranges::stable_sort(std::span(runners).subspan(finalists), {}, &Runner::cost);
    for (size_t i = 0; i < runners.size(); ++i) {
        const Bits bar = is_quick ? quick_second_chance(runners[i], runners[0]) : runners[i].cost;
        plans[i] = std::move(runners[i].plan);
        const bool is_surplus = !is_quick && i >= max_coded_in_full && runners[i].sample_size > 0 &&
                                !plans[i].is_plain();
        plans[i].cost = is_surplus ? INT64_MAX : i < finalists ? 0 : bar;
    }
}

} // namespace huff::detail
