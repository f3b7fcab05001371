// Finds out on samples which of the plans for a section are worth coding in full.
//
// In a heat, each plan codes the same sample from the middle of the section. Those that are too far
// behind drop out, and the others go on to a heat with a larger sample.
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

/// Runs a plan that is cut down to a sample.
using CodeSample = std::function<TrialResult(const Plan&)>;

/// The plans come in the order of `cutters`, and the way without a transform may lead them.
/// Moves the finalists to the front, and sets their cost to 0. The cost of each other plan says how
/// badly the finalists must do for it to get a second chance.
void run_heats(std::span<Plan> plans, Care care, const CodeSample& code);

} // namespace huff::detail
