#include "planner/region_choice.hpp"

#include "planner/levels.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

constexpr auto& region_transforms = transforms_in<Scope::region>;

/// Data can change and keep its cost, so all transforms are compared at least this often. Doing it
/// for every region halves the speed on numbers.
constexpr size_t max_steady_regions = 7;

/// A plan of matches that takes more bits per byte than this is never steady. Matches find
/// something in any data, so their cost can hide a change from text to numbers. But text and code
/// mostly take fewer bits than this, and sound and pictures more.
constexpr Bits max_steady_match_bits = 4;

/// About what the trees of a block take, in bytes.
constexpr size_t trees_size = 128;

bool is_cheaper(const Plan& a, const Plan& b) {
    return a.cost < b.cost;
}

Plan plain_plan(Region& region) {
    return {BlockKind::stored, region.offset, region.end(), region.plain_cost()};
}

} // namespace

Region RegionChoice::region_at(const Request& request, Bytes sequence, size_t start,
                               RegionSample& space) {
    size_t end = limit_ - start <= max_region_size ? limit_ : start + region_size;
    for (const BlockKind kind : region_transforms) {
        if (wanted_.contains(kind)) {
            end = transforms_[kind].region_end(sequence, start, end);
        }
    }
    return {request, sequence, start, end, space};
}

Plan RegionChoice::choose(Region& region, const Plan& current) {
    collect_plans(region, current);
    if (plans_.empty() && region.end() == limit_ && !region.request.wants_estimate) {
        // No rival and no later region is measured against its cost, so that is not worked out.
        return {BlockKind::stored, region.offset, region.end()};
    }
    const bool plain_competes = plans_.empty() || (region.request.stride <= 1 &&
                                                   !(region.is_steady && !current.is_plain()));
    if (plain_competes) {
        // A transform takes time to decode, so plain blocks get a head start.
        Plan& plain = plans_.emplace_back(plain_plan(region));
        plain.cost -= plain.cost >> region.request.effort.prices.min_saving_shift;
    }
    drop_clear_losers(region);
    // If the current transform has the best estimate again, it needs no further trial.
    const bool is_trusted = plans_[0].kind == current.kind && !current.is_plain() &&
                            !region.request.effort.is_exhaustive();
    Plan& best =
        plans_.size() == 1 || is_trusted || !trial_ ? plans_[0] : best_on_trial(region, current);
    // If numbers began inside this region, the next is the first that is all numbers. So all
    // transforms are compared there again.
    const bool was_searched_closely = region.records != &region.request.effort.records;
    if (was_searched_closely && best.kind != BlockKind::matches) {
        steady_regions_ = max_steady_regions;
    }
    if (!region.is_steady || best.kind != current.kind) {
        usual_cost_ = best.cost * static_cast<Bits>(region_size) / std::ssize(region.bytes);
    }
    return std::move(best);
}

void RegionChoice::judge_steadiness(Region& region, const std::optional<Plan>& continued) {
    const Bits expected = region.scaled(usual_cost_, region_size);
    // Within one file of text or code, the cost of a region seldom moves by more than a quarter.
    // That of low-entropy data does, but by under half a bit for each byte.
    const Bits tolerance = std::max<Bits>(expected / 4, std::ssize(region.bytes) / 2);
    region.has_changed =
        !continued || usual_cost_ == 0 || std::abs(continued->cost - expected) > tolerance;
    const bool may_hide_change = continued && continued->kind == BlockKind::matches &&
                                 continued->cost > max_steady_match_bits * std::ssize(region.bytes);
    region.is_steady = !may_hide_change && !region.has_changed &&
                       steady_regions_ < max_steady_regions &&
                       !region.request.effort.is_exhaustive();
    steady_regions_ = region.is_steady ? steady_regions_ + 1 : 0;
}

void RegionChoice::collect_plans(Region& region, const Plan& current) {
    plans_.clear();
    std::optional<Plan> continued;
    if (current.end > current.start) {
        continued = current.is_plain() ? plain_plan(region)
                                       : transforms_[current.kind].continue_plan(region, current);
    }
    judge_steadiness(region, continued);
    const bool goes_on = continued && !current.is_plain();
    if (goes_on) {
        plans_.push_back(std::move(*continued));
    }
    // Where numbers begin, a region holds two kinds of data, and a small sample misjudges both. So
    // it gets the closest search for records that any level has.
    const bool is_records =
        current.kind == BlockKind::planes || current.kind == BlockKind::predicted;
    if (region.has_changed && current.end > current.start && !is_records &&
        (!goes_on || plans_[0].cost > max_steady_match_bits * std::ssize(region.bytes))) {
        region.records = &effort_of(Level::best).records;
    }
    for (const BlockKind kind : region_transforms) {
        // Plain blocks cost the same whether or not the data has structure, so after them no
        // transform is skipped.
        const bool is_skipped = region.is_steady && goes_on && kind != BlockKind::matches;
        if (!wanted_.contains(kind) || is_skipped) {
            continue;
        }
        std::optional<Plan> plan = transforms_[kind].plan_region(region, current, plans_);
        if (!plan) {
            continue;
        }
        if (goes_on && kind == current.kind) {
            plans_[0] = std::move(*plan);
        } else {
            plans_.push_back(std::move(*plan));
        }
    }
}

/// Sorts the plans, and keeps those that a trial might find to be the best.
void RegionChoice::drop_clear_losers(const Region& region) {
    for (auto next = plans_.begin(); next != plans_.end(); ++next) {
        // Ties keep their order, as the output must not depend on the library's sort.
        std::rotate(std::upper_bound(plans_.begin(), next, *next, is_cheaper), next, next + 1);
    }
    const Plan& best = plans_[0];
    const bool is_exhaustive = region.request.effort.is_exhaustive();
    // Estimates see neither the runs inside other transforms nor how blocks will be split. They
    // are seldom off by more than a sixth, or by a third of a bit for each byte.
    const Bits margin =
        is_exhaustive ? best.cost : std::max<Bits>(best.cost / 6, std::ssize(region.bytes) / 3);
    const auto loses = [&](const Plan& plan) {
        const bool is_reliable =
            !best.is_rough && !plan.is_rough &&
            (best.is_plain() || plan.is_plain() || !region.is_low_entropy(best.cost));
        return plan.cost > best.cost + margin || (is_reliable && !is_exhaustive);
    };
    plans_.erase(std::remove_if(plans_.begin() + 1, plans_.end(), loses), plans_.end());
}

Plan& RegionChoice::best_on_trial(const Region& region, const Plan& current) {
    const Effort& effort = region.request.effort;
    Plan* best = plans_.data();
    size_t best_size = SIZE_MAX;
    for (Plan& plan : plans_) {
        size_t size = trial_(plan);
        if (plan.is_plain()) {
            size = std::min(size, region.bytes.size());
            size -= size >> effort.prices.min_saving_shift;
        } else if (plan.kind == current.kind && size <= region.bytes.size()) {
            // Carrying on saves the trees that a trial has to pay for.
            size -= std::min(size / 128, trees_size);
        }
        // On a near tie the lower estimate stands, so that the choice does not flicker.
        if (size + (effort.is_exhaustive() ? 0 : size / 256) < best_size) {
            best = &plan;
            best_size = size;
        }
    }
    return *best;
}

} // namespace huff::detail
