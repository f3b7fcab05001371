// Decides which runs are worth taking out.
#pragma once

#include "transforms/region.hpp"
#include "transforms/runs/run_finder.hpp"

namespace huff::detail {

inline constexpr unsigned cost_ratio_bits = 16;

struct RunChoice {
    RunRule rule;
    Bits cost; ///< Of the region.
};

/// Nothing if no rule pays.
std::optional<RunChoice> choose_runs(Region& region, Buffer<>& scratch);

/// What `rule` would cost, if it still pays. `cost_ratio` is its cost in the last region over that
/// of plain blocks, with cost_ratio_bits after the point.
std::optional<RunChoice> price_runs(Region& region, RunRule rule, Bits cost_ratio,
                                    Buffer<>& scratch);

} // namespace huff::detail
