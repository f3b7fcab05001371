// Compares and copies short strings in whole vectors. They run past the end, so the strings must be
// followed by padding.
#pragma once

#include "kernels/equal_bytes.hpp"
#include "kernels/wild_copy.hpp"
#include "transforms/columns/format.hpp"

namespace huff::detail {

/// Whether `size` bytes are the same in both places. It reads up to 32 bytes too many.
[[gnu::always_inline]] inline bool are_equal(const uint8_t* a, const uint8_t* b, size_t size) {
    constexpr size_t step = 32;
    for (;; size -= step, a += step, b += step) {
        const size_t length = common_start(a, b);
        if (length >= size) [[likely]] {
            return true;
        }
        if (length < step) {
            return false;
        }
    }
}

[[gnu::always_inline]] inline bool are_equal(const uint8_t* text, Value a, Value b) {
    return a.length == b.length && are_equal(text + a.start, text + b.start, a.length);
}

/// Copies in steps, and so reads and writes up to 32 bytes too many. The source may end where the
/// target starts.
[[gnu::always_inline]] inline void copy_padded(uint8_t* to, const uint8_t* from, size_t size) {
    wild_copy<vector_size>(to, from, size);
}

} // namespace huff::detail
