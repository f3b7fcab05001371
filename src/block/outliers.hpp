// Finds the few stray bytes that would lengthen the codes of a whole block.
//
// Entropy hardly notices them, but a tree does: one N among the four letters of DNA gives a
// quarter of the letters three bits instead of two, and one odd byte among equal ones costs a bit
// for each. Such bytes are better off in short blocks of their own.
#pragma once

#include "block/splitter.hpp"

#include <optional>
#include <vector>

namespace huff::detail {

struct Outliers {
    /// The block's counts without them.
    Histogram usual_counts;
    /// The stretches of the block that hold them, in order.
    std::vector<Bytes> stretches;
};

/// Returns nothing unless cutting them out pays. `tree` is built from the block's counts, in which
/// every byte that occurs must be counted. `spare` is overwritten.
std::optional<Outliers> find_outliers(const CountedBlock& block, const Tree& tree, Tree& spare,
                                      const Prices& prices);

} // namespace huff::detail
