// Finds libdivsufsort, which only writing the max level needs.
//
// A plain call to it would make every program link that library, even one that only decompresses,
// and Debian has no static build of it. So it is loaded on first use, where the system allows that.
#pragma once

#include <cstdint>

namespace huff::detail {

/// Fills `suffixes` with the starts of the suffixes of `text`, in their order. It returns 0 unless
/// memory runs out.
using SuffixSorter = int32_t(const uint8_t* text, int32_t* suffixes, int32_t size);

/// Null if the build or the machine lacks the library.
SuffixSorter* find_suffix_sorter();

} // namespace huff::detail
