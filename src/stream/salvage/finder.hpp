// Salvage, step 1: search the whole input for headers and trailers that pass their checks. It
// cannot yet tell which stream each belongs to.
#pragma once

#include "stream/salvage/findings.hpp"

namespace huff::detail {

/// Takes time linear in the input's size.
Findings search_input(SeekableSource& in);

} // namespace huff::detail
