// Measures a match.
#pragma once

#include "kernels/equal_bytes.hpp"

namespace huff::detail {

/// How many bytes from `at` on, up to `most`, equal those `offset` bytes earlier.
inline uint32_t common_length(const uint8_t* at, uint32_t offset, size_t most) {
    uint32_t length = 0;
    for (constexpr uint32_t step = 32; length + step <= most; length += step) {
        if (const size_t same = common_start(at + length, at + length - offset); same < step) {
            return length + static_cast<uint32_t>(same);
        }
    }
    while (length < most && at[length] == (at - offset)[length]) {
        ++length;
    }
    return length;
}

} // namespace huff::detail
