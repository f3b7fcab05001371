// Tells strings that hold something from those that are mostly runs, such as padding.
#pragma once

#include "base/bytes.hpp"

#include <algorithm>

namespace huff::detail {

/// About how many bytes of `string` do not just repeat the eight before them. It stops counting
/// once there are `enough`.
inline size_t size_without_runs(Bytes string, size_t enough = SIZE_MAX) {
    constexpr size_t step = sizeof(uint64_t);
    size_t size = std::min(string.size(), step + string.size() % step);
    for (size_t at = step; at + step <= string.size() && size < enough; at += step) {
        size += load<uint64_t>(&string[at]) != load<uint64_t>(&string[at - step]) ? step : 0;
    }
    return size;
}

} // namespace huff::detail
