// Finds out on samples which of the plans for a section are worth coding in full.
//
// In a heat, each plan codes the same sample from the middle of the section. Those that are too far
// behind to catch up drop out, and the others go on to a heat with a larger sample.
#pragma once

#include "transforms/transform.hpp"

#include <functional>

namespace huff::detail {

/// What coding a plan has given.
struct TrialResult {
    size_t size = 0;
    /// The bytes that the transform left to matches and trees; all of them, if there was none.
    size_t handed_on = 0;
};

/// The plans come in the order of `cutters`, and the way without a transform may end them.
/// Moves the finalists to the front, and sets their cost to 0. The others get the cost that their
/// last heat suggests for the whole section. `code` runs a plan that is cut down to a sample.
void run_heats(std::span<Plan> plans, Care care,
               const std::function<TrialResult(const Plan&)>& code);

} // namespace huff::detail
