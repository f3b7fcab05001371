// Finds the length of the rows of a picture or grid from the bytes alone.
#pragma once

#include "base/bytes.hpp"

namespace huff::detail {

/// The number of records after which a picture or grid most likely starts its next row, or 0.
/// `data` starts with the most telling byte of a record.
size_t detect_row(Bytes data, size_t stride);

} // namespace huff::detail
