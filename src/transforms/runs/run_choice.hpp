// Decides which runs are worth taking out.
#pragma once

#include "transforms/runs/run_finder.hpp"
#include "transforms/window.hpp"

namespace huff::detail {

inline constexpr unsigned cost_ratio_bits = 16;

struct RunChoice {
    RunRule rule;
    Bits cost; ///< Of the window.
};

/// Nothing if no rule pays.
std::optional<RunChoice> choose_runs(Window& window, Buffer<>& scratch);

/// What `rule` would cost, if it still pays. `cost_ratio` is its cost in the last window over that
/// of plain blocks, with cost_ratio_bits after the point.
std::optional<RunChoice> price_runs(Window& window, RunRule rule, Bits cost_ratio,
                                    Buffer<>& scratch);

} // namespace huff::detail
