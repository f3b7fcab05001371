// Finds the size of records from the bytes alone.
#pragma once

#include "transforms/region.hpp"

namespace huff::detail {

/// Candidates for the size of the region's records; 0 where there is none.
struct Strides {
    size_t narrow = 0; ///< Up to 16. It is 1 for single bytes that resemble their neighbours.
    size_t wide = 0;
    /// Whether bytes two narrow records apart are more alike than those one apart.
    bool favours_double = false;
};

/// The search for wide records takes ten times as long as that for narrow ones.
Strides detect_strides(Region& region, bool wide_too);

} // namespace huff::detail
