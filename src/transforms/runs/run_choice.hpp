// Decides which runs are worth taking out.
#pragma once

#include "transforms/runs/run_finder.hpp"
#include "transforms/window.hpp"

namespace huff::detail {

struct RunChoice {
    RunRule rule;
    Bits cost; ///< Of the window.
};

/// Nothing if no rule pays.
std::optional<RunChoice> choose_runs(Window& window, Buffer<>& scratch);

/// What `rule` would cost, if it still pays. `share` is what it left of the last window's plain
/// cost, in 65,536ths.
std::optional<RunChoice> price_runs(Window& window, RunRule rule, Bits share, Buffer<>& scratch);

} // namespace huff::detail
