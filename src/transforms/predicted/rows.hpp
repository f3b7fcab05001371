// Finds the length of the rows of a picture or grid from the bytes alone.
#pragma once

#include "base/bytes.hpp"

namespace huff::detail {

/// The number of records after which a picture or grid most likely starts its next row, or 0.
/// `data` starts with the byte of a record that its neighbours predict best.
size_t detect_row(Bytes data, size_t stride);

} // namespace huff::detail
