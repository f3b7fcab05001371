#include "block/planner/run_choice.hpp"

#include "block/planner/cost.hpp"
#include "block/planner/sample.hpp"
#include "block/runs.hpp"

namespace huff::detail {
namespace {

constexpr size_t min_window_size = 64;
/// What a runs block takes before it has saved anything, in bytes of runs that cost one bit each.
constexpr size_t headers_size = 80;
/// Such a run costs 32 bits or more as literals, which is more than it does as a run.
constexpr unsigned sure_length = 32;
constexpr std::array<unsigned, 4> quick_lengths{sure_length, 16, 8, 4};
constexpr std::array<unsigned, 8> thorough_lengths{sure_length, 16, 11, 8, 6, 5, 4, 3};

/// Whether the window's first lines, but for a heading or two, are of one width.
bool has_fixed_width_lines(Bytes window) {
    constexpr size_t lines_needed = 8;
    constexpr size_t lines_tried = lines_needed + 4;
    constexpr size_t min_width = 32;
    size_t width = 0;
    size_t alike = 0;
    for (size_t line = 0; line < lines_tried && alike < lines_needed && !window.empty(); ++line) {
        const Bytes head = piece_at(window, 0, run_escape);
        const auto* end = static_cast<const uint8_t*>(std::memchr(head.data(), '\n', head.size()));
        if (end == nullptr) {
            return false;
        }
        const auto next_width = static_cast<size_t>(end - head.data());
        alike = next_width == width ? alike + 1 : 1;
        width = next_width;
        window = window.subspan(width + 1);
    }
    return alike == lines_needed && width >= min_width;
}

/// Tries rules on some data, and remembers the cheapest.
class RuleContest {
public:
    RuleContest(Bytes data, const Effort& effort, Buffer<>& scratch)
        : data_(data), effort_(effort), finder_(data, scratch), counts_(count_all(data)) {
        const Bits plain = estimate(counts_).payload;
        best_cost_ = plain - (plain >> effort.prices.min_saving_shift);
    }

    [[nodiscard]] RunRule winner() const { return best_; }

    void enter(RunRule rule) {
        constexpr Bits escape_bits = 12;
        constexpr Bits headers_bits = 80;
        Histogram literals = counts_;
        std::array<Histogram, 3> sequences{};
        auto& [gaps, lengths, values] = sequences;
        Bits cost = headers_bits;
        size_t consumed = 0;
        finder_.for_each(rule, [&, &gaps = gaps, &lengths = lengths,
                                &values = values](size_t start, size_t length) {
            const size_t gap = start - consumed;
            ++gaps[run_symbol(gap)];
            ++lengths[run_symbol(length - 1)];
            ++values[data_[start]];
            literals[data_[start]] -= static_cast<uint32_t>(length);
            cost += effort_.prices.run_bits + (gap >= run_escape ? escape_bits : 0) +
                    (length > run_escape ? escape_bits : 0);
            consumed = start + length;
        });
        if (consumed == 0) {
            return;
        }
        cost += estimate(literals).payload;
        for (const Histogram& stream : sequences) {
            // The bits per symbol pay for the tree, and for how a small count flatters the entropy.
            const Estimate counted = estimate(stream);
            cost += counted.payload + 3 * counted.symbols;
        }
        if (cost < best_cost_) {
            best_cost_ = cost;
            best_ = rule;
        }
    }

private:
    Bytes data_;
    const Effort& effort_;
    RunFinder finder_;
    Histogram counts_;
    Bits best_cost_;
    RunRule best_;
};

RunRule best_rule(Bytes data, std::span<const unsigned> min_lengths, bool line_ends,
                  const Effort& effort, Buffer<>& scratch) {
    RuleContest contest(data, effort, scratch);
    for (const unsigned min_length : min_lengths) {
        contest.enter({RunRule::Kind::long_runs, min_length});
    }
    if (line_ends) {
        contest.enter({RunRule::Kind::line_ends});
    }
    return contest.winner();
}

} // namespace

RunRule choose_run_rule(Bytes window, std::span<const RunRule> before, const Effort& effort,
                        Buffer<>& scratch) {
    if (effort.runs == Search::none || window.size() < min_window_size) {
        return {};
    }
    if (effort.runs == Search::exhaustive) {
        return best_rule(window, thorough_lengths, has_fixed_width_lines(window), effort, scratch);
    }

    // Most data has too few runs to matter, and one vector scan shows it.
    const RunFinder finder(window, scratch);
    const size_t enough = window.size() >> effort.prices.min_saving_shift;
    const bool has_runs = finder.bytes_in_long_runs<uint8_t>() > enough;
    // A sample can miss a few very long runs, or see nothing else.
    const RunRule fallback =
        has_runs && finder.bytes_in_long_runs<uint32_t>() > 2 * enough + headers_size
            ? RunRule{RunRule::Kind::long_runs, sure_length}
            : RunRule{};
    if (window.size() < min_quick_search_size) {
        return fallback;
    }
    // While the data keeps its character, one window in four is enough to hold a contest on.
    const auto carries_on = [before](RunRule::Kind kind) {
        return before.size() % 4 != 0 && before.back().kind == kind;
    };
    if (has_runs && carries_on(RunRule::Kind::long_runs) &&
        before.back().min_length < sure_length) {
        return before.back();
    }
    if (has_runs) {
        SampleSpace space;
        const RunRule rule =
            best_rule(take_sample(window, 1, space), quick_lengths, false, effort, scratch);
        return rule.kind == RunRule::Kind::none ? fallback : rule;
    }
    if (has_fixed_width_lines(window)) { // This sample is in one piece, to keep the lines whole.
        return carries_on(RunRule::Kind::line_ends)
                   ? before.back()
                   : best_rule(window.first(sample_size), {}, true, effort, scratch);
    }
    return {};
}

} // namespace huff::detail
