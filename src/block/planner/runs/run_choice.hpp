// Decides which runs are worth taking out.
#pragma once

#include "block/planner/runs/run_finder.hpp"
#include "block/planner/window.hpp"

namespace huff::detail {

struct RunChoice {
    RunRule rule;
    Bits cost; ///< Of the window.
};

/// Nothing if no rule pays. `last` is the choice for the window before, if it had one.
std::optional<RunChoice> choose_runs(Window& window, const std::optional<RunChoice>& last,
                                     Buffer<>& scratch);

} // namespace huff::detail
