#include "planner/window_choice.hpp"

#include "planner/levels.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

/// Predictions build on the plan for planes. Matches come last, because their search takes longest
/// and is spared where it cannot beat the others.
constexpr std::array window_transforms{BlockKind::planes, BlockKind::predicted, BlockKind::runs,
                                       BlockKind::matches};

/// Data can change and keep its cost, so all transforms are compared at least this often. Doing it
/// for every window halves the speed on numbers.
constexpr size_t max_steady_windows = 7;

/// A plan of matches that takes more bits per byte than this is never steady. Matches find
/// something in any data, so their cost can hide a change from text to numbers. But text and code
/// mostly take fewer bits than this, and sound and pictures more.
constexpr Bits max_steady_match_bits = 4;

/// About what the trees of a block take, in bytes.
constexpr size_t trees_size = 128;

bool is_cheaper(const Plan& a, const Plan& b) {
    return a.cost < b.cost;
}

Plan plain_plan(Window& window) {
    return {BlockKind::stored, window.offset, window.end(), window.plain_cost()};
}

} // namespace

size_t WindowChoice::window_end(Bytes sequence, size_t start) {
    size_t end = limit_ - start <= max_window_size ? limit_ : start + window_size;
    for (const BlockKind kind : window_transforms) {
        if (wanted_.contains(kind)) {
            end = transforms_[kind].window_end(sequence, start, end);
        }
    }
    return end;
}

Plan WindowChoice::choose(Window& window, const Plan& current) {
    collect_plans(window, current);
    if (plans_.empty() && window.end() == limit_ && !window.request.wants_estimate) {
        // No rival and no later window is measured against its cost, so that is not worked out.
        return {BlockKind::stored, window.offset, window.end()};
    }
    const bool plain_competes = plans_.empty() || (window.request.stride <= 1 &&
                                                   !(window.is_steady && !current.is_plain()));
    if (plain_competes) {
        // A transform takes time to decode, so plain blocks get a head start.
        Plan& plain = plans_.emplace_back(plain_plan(window));
        plain.cost -= plain.cost >> window.request.effort.prices.min_saving_shift;
    }
    drop_clear_losers(window);
    // If the current transform has the best estimate again, it needs no further trial.
    const bool is_trusted = plans_[0].kind == current.kind && !current.is_plain() &&
                            !window.request.effort.is_exhaustive();
    Plan& best =
        plans_.size() == 1 || is_trusted || !trial_ ? plans_[0] : best_on_trial(window, current);
    // If numbers began inside this window, the next is the first that is all numbers. So all
    // transforms are compared there again.
    const bool was_searched_closely = window.records != &window.request.effort.records;
    if (was_searched_closely && best.kind != BlockKind::matches) {
        steady_windows_ = max_steady_windows;
    }
    if (!window.is_steady || best.kind != current.kind) {
        usual_cost_ = best.cost * static_cast<Bits>(window_size) / std::ssize(window.bytes);
    }
    return std::move(best);
}

void WindowChoice::judge_steadiness(Window& window, const std::optional<Plan>& continued) {
    const Bits expected = window.scaled(usual_cost_, window_size);
    // Within one file of text or code, the cost of a window seldom moves by more than a quarter.
    // That of low-entropy data does, but by under half a bit for each byte.
    const Bits tolerance = std::max<Bits>(expected / 4, std::ssize(window.bytes) / 2);
    window.has_changed =
        !continued || usual_cost_ == 0 || std::abs(continued->cost - expected) > tolerance;
    const bool may_hide_change = continued && continued->kind == BlockKind::matches &&
                                 continued->cost > max_steady_match_bits * std::ssize(window.bytes);
    window.is_steady = !may_hide_change && !window.has_changed &&
                       steady_windows_ < max_steady_windows &&
                       !window.request.effort.is_exhaustive();
    steady_windows_ = window.is_steady ? steady_windows_ + 1 : 0;
}

void WindowChoice::collect_plans(Window& window, const Plan& current) {
    plans_.clear();
    std::optional<Plan> continued;
    if (current.end > current.start) {
        continued = current.is_plain() ? plain_plan(window)
                                       : transforms_[current.kind].continue_plan(window, current);
    }
    judge_steadiness(window, continued);
    const bool goes_on = continued && !current.is_plain();
    if (goes_on) {
        plans_.push_back(std::move(*continued));
    }
    // Where numbers begin, a window holds two kinds of data, and a small sample misjudges both. So
    // it gets the closest search for records that any level has.
    const bool is_records =
        current.kind == BlockKind::planes || current.kind == BlockKind::predicted;
    if (window.has_changed && current.end > current.start && !is_records &&
        (!goes_on || plans_[0].cost > max_steady_match_bits * std::ssize(window.bytes))) {
        window.records = &effort_of(Level::best).records;
    }
    for (const BlockKind kind : window_transforms) {
        // Plain blocks cost the same whether or not the data has structure, so after them no
        // transform is skipped.
        const bool is_skipped = window.is_steady && goes_on && kind != BlockKind::matches;
        if (!wanted_.contains(kind) || is_skipped) {
            continue;
        }
        std::optional<Plan> plan = transforms_[kind].plan_window(window, current, plans_);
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
void WindowChoice::drop_clear_losers(const Window& window) {
    for (auto next = plans_.begin(); next != plans_.end(); ++next) {
        // Ties keep their order, as the output must not depend on the library's sort.
        std::rotate(std::upper_bound(plans_.begin(), next, *next, is_cheaper), next, next + 1);
    }
    const Plan& best = plans_[0];
    const bool is_exhaustive = window.request.effort.is_exhaustive();
    // Estimates see neither the runs inside other transforms nor how blocks will be split. They
    // are seldom off by more than a sixth, or by a third of a bit for each byte.
    const Bits margin =
        is_exhaustive ? best.cost : std::max<Bits>(best.cost / 6, std::ssize(window.bytes) / 3);
    const auto loses = [&](const Plan& plan) {
        const bool is_reliable =
            !best.is_rough && !plan.is_rough &&
            (best.is_plain() || plan.is_plain() || !window.is_low_entropy(best.cost));
        return plan.cost > best.cost + margin || (is_reliable && !is_exhaustive);
    };
    plans_.erase(std::remove_if(plans_.begin() + 1, plans_.end(), loses), plans_.end());
}

Plan& WindowChoice::best_on_trial(const Window& window, const Plan& current) {
    const Effort& effort = window.request.effort;
    Plan* best = plans_.data();
    size_t best_size = SIZE_MAX;
    for (Plan& plan : plans_) {
        size_t size = trial_(plan);
        if (plan.is_plain()) {
            size = std::min(size, window.bytes.size());
            size -= size >> effort.prices.min_saving_shift;
        } else if (plan.kind == current.kind && size <= window.bytes.size()) {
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
