#include "transforms/runs/run_choice.hpp"

#include "transforms/escapes.hpp"

namespace huff::detail {
namespace {

constexpr size_t min_region_size = 64;
/// On less data than this, weighing rules would take several times as long as coding it.
constexpr size_t min_compared_size = 2 * kib;
/// The headers of a runs block take about as much as this many bytes in runs save, at a bit each.
constexpr size_t headers_size = 80;
/// A run this long always pays: as literals it takes at least a bit for each byte.
constexpr unsigned sure_length = 32;
constexpr std::array<unsigned, 4> quick_lengths{sure_length, 16, 8, 4};
constexpr std::array<unsigned, 8> all_lengths{sure_length, 16, 11, 8, 6, 5, 4, 3};

/// The rule that takes out line ends, if the first lines all have one width. A few headings may
/// come before them.
std::optional<RunRule> rule_for_fixed_width_lines(Bytes region) {
    constexpr size_t lines_needed = 8;
    constexpr size_t lines_tried = lines_needed + 4;
    constexpr size_t min_width = 32;
    size_t width = 0;
    size_t alike = 0;
    bool has_return = false;
    for (size_t line = 0; line < lines_tried && alike < lines_needed && !region.empty(); ++line) {
        const Bytes head = piece_at(region, 0, number_escape);
        const auto* end = static_cast<const uint8_t*>(std::memchr(head.data(), '\n', head.size()));
        if (end == nullptr) {
            return std::nullopt;
        }
        const auto next_width = static_cast<size_t>(end - head.data());
        alike = next_width == width ? alike + 1 : 1;
        width = next_width;
        has_return = width > 0 && head[width - 1] == '\r';
        region = region.subspan(width + 1);
    }
    if (alike < lines_needed || width < min_width) {
        return std::nullopt;
    }
    return RunRule{has_return ? RunRule::Kind::crlf_line_ends : RunRule::Kind::line_ends};
}

/// Tries rules on some data, and remembers the cheapest.
class RuleComparison {
public:
    RuleComparison(Bytes data, const Histogram& counts, const Prices& prices, Buffer<>& scratch)
        : data_(data), prices_(prices), finder_(data, scratch), counts_(counts),
          plain_cost_(estimate(counts_).payload),
          best_cost_(plain_cost_ - (plain_cost_ >> prices.min_saving_shift)) {}

    /// Nothing if no rule pays. The cost is scaled up to `region`, of which the data is a sample.
    [[nodiscard]] std::optional<RunChoice> cheapest(Region& region) const {
        return any_pays_
                   ? std::optional(RunChoice{best_, region.plain_cost() * best_cost_ / plain_cost_})
                   : std::nullopt;
    }

    void consider(RunRule rule) {
        constexpr Bits escape_bits = 12;
        constexpr Bits headers_bits = 80;
        Histogram literals = counts_;
        std::array<Histogram, 3> sequences{};
        Histogram& gaps = sequences[0];
        Histogram& lengths = sequences[1];
        Histogram& values = sequences[2];
        Bits cost = headers_bits;
        size_t consumed = 0;
        // Line ends come at regular steps, so they decode too quickly to need a penalty.
        const bool is_line_end = rule.kind != RunRule::Kind::long_runs;
        finder_.for_each(rule, [&](size_t start, size_t length) {
            const size_t gap = start - consumed;
            ++gaps[number_symbol(gap)];
            ++lengths[number_symbol(length - 1)];
            ++values[data_[start]];
            literals[data_[start]] -= static_cast<uint32_t>(length);
            cost += (is_line_end ? 0 : prices_.run_bits) +
                    (gap >= number_escape ? escape_bits : 0) +
                    (length > number_escape ? escape_bits : 0);
            consumed = start + length;
        });
        if (consumed == 0) {
            return;
        }
        cost += estimate(literals).payload;
        for (const Histogram& sequence : sequences) {
            // The bits per symbol pay for the tree, and for the entropy that a small sample hides.
            const Estimate counted = estimate(sequence);
            cost += counted.payload + 3 * counted.symbols;
        }
        if (cost < best_cost_) {
            best_cost_ = cost;
            best_ = rule;
            any_pays_ = true;
        }
    }

private:
    Bytes data_;
    const Prices& prices_;
    RunFinder finder_;
    const Histogram& counts_;
    Bits plain_cost_;
    Bits best_cost_;
    RunRule best_;
    bool any_pays_ = false;
};

std::optional<RunChoice> choose_exhaustively(Region& region, Buffer<>& scratch) {
    const Histogram counts = count_all(region.bytes);
    RuleComparison rules(region.bytes, counts, region.request.effort.prices, scratch);
    for (const unsigned min_length : all_lengths) {
        rules.consider({RunRule::Kind::long_runs, min_length});
    }
    if (const std::optional<RunRule> rule = rule_for_fixed_width_lines(region.bytes)) {
        rules.consider(*rule);
    }
    return rules.cheapest(region);
}

std::optional<RunChoice> choose_by_sample(Region& region, Buffer<>& scratch) {
    const Prices& prices = region.request.effort.prices;
    const size_t size = region.bytes.size();
    // Most data has too few runs to matter, and one vector scan shows it.
    RunFinder finder(region.bytes, scratch);
    const size_t min_saving = size >> prices.min_saving_shift;
    if (finder.bytes_in_long_runs<uint8_t>() <= min_saving) {
        const std::optional<RunRule> rule = rule_for_fixed_width_lines(region.bytes);
        if (!rule || size < min_compared_size) {
            return std::nullopt;
        }
        // The sample is one piece, so that its lines stay whole.
        const Bytes lines = piece_at(region.bytes, 0, region_sample_size);
        const Histogram counts = count_all(lines);
        RuleComparison rules(lines, counts, prices, scratch);
        rules.consider(*rule);
        return rules.cheapest(region);
    }

    const size_t in_sure_runs = finder.bytes_in_long_runs<uint32_t>();
    if (size >= min_compared_size) {
        RuleComparison rules(region.sample(), region.sample_counts(), prices, scratch);
        for (const unsigned min_length : quick_lengths) {
            rules.consider({RunRule::Kind::long_runs, min_length});
        }
        if (const std::optional<RunChoice> choice = rules.cheapest(region)) {
            return choice;
        }
    }
    // A sample can miss a few very long runs, or see nothing else.
    if (in_sure_runs > 2 * min_saving + headers_size) {
        const Bits bytes_left = static_cast<Bits>(size - in_sure_runs);
        return RunChoice{{RunRule::Kind::long_runs, sure_length},
                         region.plain_cost() * bytes_left / static_cast<Bits>(size)};
    }
    return std::nullopt;
}

} // namespace

std::optional<RunChoice> choose_runs(Region& region, Buffer<>& scratch) {
    if (region.bytes.size() < min_region_size) {
        return std::nullopt;
    }
    return region.request.effort.is_exhaustive() ? choose_exhaustively(region, scratch)
                                                 : choose_by_sample(region, scratch);
}

std::optional<RunChoice> price_runs(Region& region, RunRule rule, Bits cost_ratio,
                                    Buffer<>& scratch) {
    if (region.request.effort.is_exhaustive() || region.bytes.size() < min_compared_size) {
        return std::nullopt;
    }
    if (rule.kind != RunRule::Kind::long_runs) { // The pieces of a sample would cut the lines.
        return rule_for_fixed_width_lines(region.bytes)
                   ? std::optional(
                         RunChoice{rule, region.plain_cost() * cost_ratio >> cost_ratio_bits})
                   : std::nullopt;
    }
    RuleComparison rules(region.sample(), region.sample_counts(), region.request.effort.prices,
                         scratch);
    rules.consider(rule);
    return rules.cheapest(region);
}

} // namespace huff::detail
