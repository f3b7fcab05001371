// Decides which runs are worth taking out.
#pragma once

#include "block/planner/levels.hpp"
#include "block/planner/run_finder.hpp"

namespace huff::detail {

/// `before` has the rules of the windows before this one in its region.
RunRule choose_run_rule(Bytes window, std::span<const RunRule> before, const Effort& effort,
                        Buffer<>& scratch);

} // namespace huff::detail
