// Salvage, step 2: work out which stream each finding belongs to.
//
// The hard case is huff data stored inside huff data, as in an archive of .huff files: where the
// outer chunk is damaged, the inner findings verify too, but they must not be restored.
#pragma once

#include "stream/salvage/findings.hpp"

#include <vector>

namespace huff::detail {

/// The findings of one stream, in input order.
using FoundStream = std::vector<const Finding*>;

/// `data_end` is the input's size without trailing zeros. The result points into `found`.
std::vector<FoundStream> group_into_streams(const std::deque<Finding>& found, uint64_t data_end);

} // namespace huff::detail
