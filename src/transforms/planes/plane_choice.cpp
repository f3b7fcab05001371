#include "transforms/planes/plane_choice.hpp"

#include "base/scatter.hpp"
#include "kernels/kernels.hpp"
#include "transforms/planes/strides.hpp"

#include <algorithm>
#include <bitset>

namespace huff::detail {
namespace {

/// Wide records need a larger sample, so that each plane has enough of it.
constexpr size_t max_sample_size = 32 * kib;
constexpr size_t wanted_plane_size = 256;

/// What a sample's bytes would cost as part of something larger.
Bits sample_cost(Bytes sample) {
    // A small sample hides about a bit of entropy for each byte value in it (Miller and Madow), and
    // more if it is too small to hold all values.
    const Estimate counted = estimate(count_all(sample));
    const Bits cost =
        counted.entropy + counted.symbols + counted.symbols * counted.symbols / counted.total / 2;
    const Bits stored = bits_in(sample.size());
    return cost > stored - stored / 50 ? stored : cost;
}

/// A sample of a region's planes, on which filters are tried. It is too large for the stack.
class PlaneSample {
public:
    PlaneSample(const Region& region, size_t stride, bool with_unsplit_cost) : stride_(stride) {
        const size_t least = region.records->plane_sample_size;
        const size_t wanted = std::clamp(stride * wanted_plane_size, least, max_sample_size);
        const Bytes records = region.take_sample(stride, std::span(space_).first(wanted));
        size_ = records.size() / stride;
        unsplit_cost_ = with_unsplit_cost ? 1 + sample_cost(records) : 0;
        split_planes(records, stride, {planes_.data(), records.size()});
        std::fill_n(costs_.begin(), stride, FilterCosts{});
    }

    [[nodiscard]] Bits unsplit_cost() const { return unsplit_cost_; }
    [[nodiscard]] Bits stored_plane_cost() const { return bits_in(size_); }
    [[nodiscard]] size_t size() const { return size_ * stride_; }

    /// `plane` counts from the region's start, modulo the stride.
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
    /// For each Filter; 0 until it is measured.
    using FilterCosts = std::array<Bits, 4>;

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
    std::array<uint8_t, max_sample_size> space_;
    std::array<uint8_t, max_sample_size + max_sample_size / 2 + 1> planes_;
    std::array<FilterCosts, max_stride> costs_;
};

/// Filters span at most two planes. So with an even stride, it only matters whether records start
/// at even or at odd offsets.
size_t phase_period(size_t stride) {
    return stride % 2 == 0 ? 2 : stride;
}

/// Where records start, modulo phase_period(). Little-endian numbers end in their most predictable
/// byte.
size_t first_plane_of_record(PlaneSample& sample, size_t stride) {
    std::array<Bits, max_stride> costs{};
    const size_t period = phase_period(stride);
    for (size_t plane = 0; plane < stride; ++plane) {
        costs[plane % period] +=
            std::min(sample.cost(Filter::none, plane), sample.cost(Filter::byte_delta, plane));
    }
    const auto cheapest = std::min_element(costs.data(), costs.data() + period) - costs.data();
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
            continue; // The high byte of a word would be the cheaper one.
        }
        Bits best = costs[low] + costs[low + 1];
        for (const Filter filter : {Filter::word_delta, Filter::rotate}) {
            if (const Bits cost = sample.cost(filter, first_plane + low) +
                                  (filter == Filter::rotate ? margin / 4 : margin);
                cost < best) {
                best = cost;
                format.filters[low] = filter;
                format.filters[low + 1] = Filter::none;
            }
        }
    }
    return format;
}

/// Whether a few of the planes suggest that all of them would clearly beat `to_beat`. Weighing
/// every plane of a wide record takes longer than coding the region.
bool may_be_wide(const Region& region, size_t stride, Bits to_beat) {
    constexpr size_t planes_tried = 12;
    const size_t records = std::min(wanted_plane_size, region.bytes.size() / stride);
    Bits cost = 0;
    for (size_t i = 0; i < planes_tried; ++i) {
        std::array<uint8_t, wanted_plane_size> plane;
        std::array<uint8_t, wanted_plane_size> deltas;
        // Planes are tried in groups of four neighbours, so that each byte of a word has its turn.
        const size_t first = (scatter(i / 4, stride) + i % 4) % stride;
        for (size_t record = 0; record < records; ++record) {
            plane[record] = region.bytes[first + record * stride];
        }
        const Bytes bytes(plane.data(), records);
        cost += std::min(sample_cost(bytes),
                         sample_cost(apply_filter(Filter::byte_delta, bytes, deltas)));
    }
    return region.scaled(cost, planes_tried * records) < to_beat - to_beat / 8;
}

/// Whether records of that size go on beyond the region. The trees for very wide records take as
/// long as coding a whole chunk does, which one region does not repay.
bool is_lasting(const Region& region, size_t stride) {
    constexpr size_t max_quick_stride = 64;
    const size_t start = region.end() + region_size;
    if (stride <= max_quick_stride || start + region_size > region.sequence.size()) {
        return true;
    }
    const auto space = std::make_unique_for_overwrite<RegionSample>();
    Region later(region.request, region.sequence, start, start + region_size, *space);
    return detect_strides(later, true).wide == stride;
}

/// Each plane needs a tree, which the rest of a long sequence helps to pay for.
Bits trees_cost(const Region& region, size_t stride) {
    constexpr size_t usual_tree_size = 32;
    return region.scaled(bits_in(stride * usual_tree_size),
                         std::min(region.sequence.size(), 4 * region_size));
}

PlaneChoice choose_at_stride(Region& region, size_t stride, const RecordLayout& previous) {
    const auto space = std::make_unique<PlaneSample>(region, stride, true);
    PlaneSample& sample = *space;
    const size_t period = phase_period(stride);
    const size_t phase = (region.offset + first_plane_of_record(sample, stride)) % period;
    const auto plane_at = [&](size_t at_phase) {
        return bytes_before_record(region.offset, at_phase, stride);
    };

    PlaneChoice choice;
    choice.layout = {choose_filters(sample, stride, plane_at(phase)), phase};
    Bits cost = sample.cost(choice.layout.format, plane_at(phase));
    if (previous.format.stride == stride) {
        // Carrying on saves a set of trees, and a smaller gain may be an accident of the sample.
        const Bits previous_cost = sample.cost(previous.format, plane_at(previous.phase));
        if (previous_cost <= cost + cost / 200 + static_cast<Bits>(4 * stride)) {
            choice.layout = previous;
            cost = previous_cost;
        }
    }
    // The sample may be cheaper or dearer than its region. Its cost without planes shows by how
    // much, and a small error is corrected for.
    const Bits noise = region.scaled(sample.unsplit_cost(), sample.size()) - region.plain_cost();
    choice.cost = region.scaled(cost, sample.size());
    choice.cost -=
        std::abs(noise) < region.plain_cost() / 16 ? noise * cost / sample.unsplit_cost() : 0;
    choice.cost += trees_cost(region, stride);
    for (size_t plane = 0; plane < stride; ++plane) {
        choice.delta_costs[plane] = static_cast<int>(sample.cost(Filter::byte_delta, plane));
        choice.delta_savings[plane] =
            static_cast<int>(sample.cost(Filter::none, plane) - sample.stored_plane_cost() / 64) -
            choice.delta_costs[plane];
    }
    choice.is_low_entropy = region.is_low_entropy(choice.cost);
    choice.is_signal = std::ranges::max(std::span(choice.delta_savings).first(stride)) > 0;
    return choice;
}

} // namespace

Bits price_planes(const Region& region, const RecordLayout& layout) {
    const size_t stride = layout.format.stride;
    const auto sample = std::make_unique<PlaneSample>(region, stride, false);
    const Bits cost =
        sample->cost(layout.format, bytes_before_record(region.offset, layout.phase, stride));
    return region.scaled(cost, sample->size()) + trees_cost(region, stride);
}

Bits price_unsplit(const Region& region, size_t stride) {
    const auto sample = std::make_unique<PlaneSample>(region, stride, true);
    return region.scaled(sample->unsplit_cost(), sample->size());
}

std::optional<PlaneChoice> choose_planes(Region& region, const RecordLayout& previous) {
    if (region.request.stride != 0) {
        return choose_at_stride(region, region.request.stride, previous);
    }

    std::optional<PlaneChoice> best;
    const RecordSearch& records = *region.records;
    const bool exhaustive = region.request.effort.is_exhaustive();
    const auto [narrow, wide, favours_double] = detect_strides(region, !region.is_steady);
    std::bitset<max_stride + 1> tried = 1; // A stride of 0 stands for no candidate.
    // Many planes are slow to code, so they must win clearly.
    const auto is_slow = [exhaustive](size_t stride) {
        return stride > max_narrow_stride && !exhaustive;
    };
    const auto consider = [&](size_t stride) {
        if (tried[stride] ||
            (is_slow(stride) &&
             !may_be_wide(region, stride, best ? best->cost : region.plain_cost()))) {
            return;
        }
        tried[stride] = true;
        const PlaneChoice choice = choose_at_stride(region, stride, previous);
        const auto penalized_cost = [&](const PlaneChoice& of) {
            const size_t planes = of.layout.format.stride;
            return of.cost +
                   (is_slow(planes)
                        ? of.cost / 8
                        : of.cost * static_cast<Bits>(std::min(planes, max_narrow_stride)) /
                              records.plane_penalty);
        };
        if (!best || penalized_cost(choice) + choice.cost / 128 < penalized_cost(*best)) {
            best = choice;
        }
    };
    consider(is_slow(previous.format.stride) ? 0 : previous.format.stride);
    consider(narrow);
    if (exhaustive || (narrow > 1 && narrow <= 4 && region.bytes.size() >= region_sample_size * 2 &&
                       (best->is_signal || favours_double))) {
        consider(2 * narrow); // Two channels can look like one.
    }
    consider(previous.format.stride);
    consider(exhaustive || is_lasting(region, wide) ? wide : 0);
    consider(region.request.item_size <= max_stride ? region.request.item_size : 0);
    if (exhaustive) {
        consider(1); // A noisy picture can look like no records at all.
    }
    return best;
}

} // namespace huff::detail
