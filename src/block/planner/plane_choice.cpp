#include "block/planner/plane_choice.hpp"

#include "block/planner/cost.hpp"
#include "block/planner/run_finder.hpp"
#include "block/planner/sample.hpp"
#include "kernels/kernels.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

constexpr size_t min_window_size = 512;

/// In an array of records, bytes a whole number of records apart resemble each other more than
/// others do. Returns the stride for which that contrast is greatest, or 0 if it is faint.
size_t detect_stride(Bytes window, const Effort& effort) {
    const size_t pieces = std::min<size_t>(
        effort.records == Search::exhaustive ? 16 : 4,
        window.size() / (effort.records == Search::exhaustive ? kib : 2 * kib) + 1);
    std::array<uint32_t, max_lag> scores{};
    const size_t distance = (window.size() - lag_piece_size - max_lag) / pieces;
    for (size_t i = 0; i < pieces; ++i) {
        kernels().score_lags(&window[distance / 2 + i * distance], scores.data());
    }
    Bits total = 0;
    for (const uint32_t score : scores) {
        total += score;
    }

    size_t best_stride = 0;
    auto best_contrast = static_cast<Bits>(pieces * lag_piece_size /
                                           (effort.records == Search::exhaustive ? 24 : 6));
    for (size_t stride = 2; stride <= max_stride; ++stride) {
        Bits in_step = 0;
        Bits multiples = 0;
        for (size_t lag = stride; lag <= max_lag; lag += stride, ++multiples) {
            in_step += scores[lag - 1];
        }
        const Bits contrast =
            in_step / multiples - (total - in_step) / (static_cast<Bits>(max_lag) - multiples);
        // Runs make all near bytes alike, the nearest most of all.
        if (contrast > best_contrast && scores[stride - 1] > scores[0]) {
            best_contrast = contrast;
            best_stride = stride;
        }
    }
    return best_stride;
}

/// What a sample's bytes would cost as part of something larger.
Bits sample_cost(Bytes sample) {
    // A small sample hides about a bit of entropy for each byte value in it (Miller and Madow).
    const Estimate counted = estimate(count_all(sample));
    const Bits cost = counted.entropy + counted.symbols;
    const Bits stored = bits_in(sample.size());
    return cost > stored - stored / 50 ? stored : cost;
}

/// A sample of a window's planes, on which filters are tried.
class PlaneSample {
public:
    PlaneSample(Bytes window, size_t stride) : stride_(stride) {
        const Bytes records = take_sample(window, stride, space_);
        size_ = records.size() / stride;
        unsplit_cost_ = 1 + sample_cost(records);
        split_planes(records, stride, {planes_.data(), records.size()});
    }

    [[nodiscard]] Bits unsplit_cost() const { return unsplit_cost_; }
    [[nodiscard]] Bits stored_plane_cost() const { return bits_in(size_); }

    /// `plane` counts from the window's start, modulo the stride.
    Bits cost(Filter filter, size_t plane) {
        plane %= stride_;
        Bits& known = costs_[plane][static_cast<size_t>(filter)];
        if (known == 0) {
            known = 1 + measure(filter, plane);
        }
        return known;
    }

    Bits cost(const PlaneFormat& format, size_t first_plane) {
        Bits sum = 0;
        for (size_t i = 0; i < stride_; i += planes_taken_by(format.filters[i])) {
            sum += cost(format.filters[i], first_plane + i);
        }
        return sum;
    }

private:
    Bits measure(Filter filter, size_t plane) {
        const size_t taken = planes_taken_by(filter);
        if (plane + taken > stride_) { // The high bytes are in the next record's first plane.
            std::memcpy(&planes_[stride_ * size_], &planes_[1], size_);
        }
        const Bytes filtered =
            apply_filter(filter, {&planes_[plane * size_], taken * size_}, space_);
        return sample_cost(filtered.first(size_)) +
               (taken == 2 ? sample_cost(filtered.last(size_)) : 0);
    }

    size_t stride_;
    size_t size_;
    Bits unsplit_cost_;
    SampleSpace space_;
    std::array<uint8_t, sample_size + sample_size / 2> planes_;
    std::array<std::array<Bits, 4>, max_stride> costs_{};
};

/// Where records start, up to 16-bit words: numbers end in their most predictable byte.
size_t first_plane_of_record(PlaneSample& sample, size_t stride) {
    std::array<Bits, max_stride> costs{};
    const size_t period = stride % 2 == 0 ? 2 : stride;
    for (size_t plane = 0; plane < stride; ++plane) {
        costs[plane % period] +=
            std::min(sample.cost(Filter::none, plane), sample.cost(Filter::byte_delta, plane));
    }
    const auto cheapest = std::min_element(costs.begin(), costs.begin() + period) - costs.begin();
    return (static_cast<size_t>(cheapest) + 1) % period;
}

PlaneFormat choose_filters(PlaneSample& sample, size_t stride, size_t first_plane) {
    // A filter takes time, so it must win by a margin.
    const Bits margin = sample.stored_plane_cost() / 128;
    PlaneFormat format{.stride = stride};
    std::array<Bits, max_stride> costs{};
    for (size_t i = 0; i < stride; ++i) {
        const Bits plain = sample.cost(Filter::none, first_plane + i);
        const Bits delta = sample.cost(Filter::byte_delta, first_plane + i) + margin;
        format.filters[i] = delta < plain ? Filter::byte_delta : Filter::none;
        costs[i] = std::min(plain, delta);
    }
    for (size_t low = stride % 2; low < stride; low += 2) {
        if (costs[low + 1] >= costs[low]) {
            continue; // Not the top of a number.
        }
        Bits best = costs[low] + costs[low + 1];
        for (const Filter filter : {Filter::word_delta, Filter::rotate}) {
            if (const Bits cost = sample.cost(filter, first_plane + low) + margin; cost < best) {
                best = cost;
                format.filters[low] = filter;
                format.filters[low + 1] = Filter::none;
            }
        }
    }
    return format;
}

Proposal propose(Bytes window, size_t offset, size_t stride, const RecordLayout& previous) {
    PlaneSample sample(window, stride);
    const size_t first_plane = first_plane_of_record(sample, stride);
    const size_t period = stride % 2 == 0 ? 2 : stride;
    const size_t phase = (offset + first_plane) % period;
    const auto plane_at = [&](size_t at_phase) {
        return (at_phase + stride - offset % stride) % stride;
    };

    RecordLayout layout{choose_filters(sample, stride, plane_at(phase)), phase};
    Bits cost = sample.cost(layout.format, plane_at(phase));
    if (previous.format.stride == stride) {
        // Carrying on saves a set of trees, and is not swayed by the luck of the sample.
        const Bits previous_cost = sample.cost(previous.format, plane_at(previous.phase));
        if (previous_cost <= cost + cost / 200) {
            layout = previous;
            cost = previous_cost;
        }
    }
    return {layout,
            (sample.unsplit_cost() - cost) * static_cast<Bits>(kib) / sample.unsplit_cost()};
}

} // namespace

std::vector<Proposal> propose_layouts(Bytes window, size_t offset, unsigned stride,
                                      const RecordLayout& previous, const Effort& effort) {
    if (stride == 1 || (stride == 0 && effort.records == Search::none) ||
        window.size() < min_window_size) {
        return {};
    }
    if (stride != 0) {
        return {propose(window, offset, stride, previous)};
    }

    if (effort.records != Search::exhaustive && window.size() < min_quick_search_size) {
        return {};
    }

    std::vector<Proposal> proposals;
    const auto consider = [&](size_t candidate) {
        const bool known = std::ranges::any_of(
            proposals, [&](const Proposal& p) { return p.layout.format.stride == candidate; });
        if (candidate != 0 && candidate <= max_stride && !known) {
            proposals.push_back(propose(window, offset, candidate, previous));
        }
    };
    const size_t detected = detect_stride(window, effort);
    // While the stride holds, one window in four is enough to try filters on.
    if (effort.records != Search::exhaustive && detected != 0 &&
        detected == previous.format.stride && offset / window_size % 4 != 0) {
        return {{previous, kib}};
    }
    consider(detected);
    consider(previous.format.stride);
    if (effort.records == Search::exhaustive) {
        consider(2 * detected); // Two channels can look like one.
        consider(1);            // A plain delta, for 8-bit samples.
    }

    const auto needed = static_cast<Bits>(kib >> effort.prices.min_saving_shift);
    std::erase_if(proposals, [needed](const Proposal& p) { return p.saving_per_kib <= needed; });
    std::ranges::stable_sort(proposals, std::greater{}, &Proposal::saving_per_kib);
    return proposals;
}

bool may_cost_more_in_runs(const Proposal& proposal, const RecordLayout& previous, Bytes window,
                           Buffer<>& scratch) {
    const size_t stride = proposal.layout.format.stride;
    const auto saving = static_cast<size_t>(proposal.saving_per_kib);
    if (stride == previous.format.stride && saving >= kib / 4) {
        return false; // It has won before, and is still far ahead.
    }
    const RunFinder finder(window, scratch);
    const size_t long_even_in_pieces = stride <= 4 ? finder.bytes_in_long_runs<uint64_t>() : 0;
    return finder.bytes_in_long_runs<uint8_t>() >
           long_even_in_pieces + saving * window.size() / kib;
}

} // namespace huff::detail
