// Working memory for one pivot slice.
#pragma once

#include "base/buffer.hpp"
#include "kernels/kernels.hpp"
#include "payload/pivot.hpp"

#include <algorithm>

namespace huff::detail {

/// Three areas, each large enough for a slice and the kernels' overshoot.
struct SliceLists {
    SliceLists(size_t block_size, Buffer<>& scratch) {
        const size_t size = std::min(block_size, slice_size) + overshoot;
        const auto areas = carve(scratch, size, size, size);
        first = areas[0].data();
        second = areas[1].data();
        staging = areas[2].data();
    }

    uint8_t* first;
    uint8_t* second;
    /// Stands in for the payload near its end, where a kernel would overshoot the caller's span.
    uint8_t* staging;
};

} // namespace huff::detail
