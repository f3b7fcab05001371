// Measures a match.
#pragma once

#include "base/bytes.hpp"

namespace huff::detail {

/// How many bytes from `at` on, up to `most`, equal those `offset` bytes earlier.
inline uint32_t common_length(const uint8_t* at, uint32_t offset, size_t most) {
    uint32_t length = 0;
    for (; length + sizeof(uint64_t) <= most; length += sizeof(uint64_t)) {
        if (const uint64_t differ =
                load<uint64_t>(at + length) ^ load<uint64_t>(at + length - offset)) {
            return length + static_cast<uint32_t>(std::countr_zero(differ)) / 8;
        }
    }
    while (length < most && at[length] == (at - offset)[length]) {
        ++length;
    }
    return length;
}

} // namespace huff::detail
