// Salvage, step 1: find every record that vouches for itself, wherever it lies.
#pragma once

#include "stream/salvage/find.hpp"

namespace huff::detail {

/// Takes time linear in the input's size.
Findings find_records(SeekableSource& in);

} // namespace huff::detail
