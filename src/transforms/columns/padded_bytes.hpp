// Compares and copies short strings in whole vectors. They run past the end, so the strings must be
// followed by padding.
#pragma once

#include "kernels/equal_bytes.hpp"
#include "transforms/columns/format.hpp"

#include <algorithm>
#include <array>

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

/// In vectors, which the compiler would not choose for a memcpy() of this size.
template <size_t Size>
[[gnu::always_inline]] inline void copy_fixed(uint8_t* to, const uint8_t* from) {
    using Wide = uint8_t __attribute__((vector_size(32)));
    if constexpr (Size < sizeof(Wide)) {
        std::memmove(to, from, Size);
    } else {
        for (size_t done = 0; done < Size; done += sizeof(Wide)) {
            Wide piece;
            std::memcpy(&piece, from + done, sizeof piece);
            std::memcpy(to + done, &piece, sizeof piece);
        }
    }
}

/// Copies in steps, and so reads and writes up to 32 bytes too many. The source may end where the
/// target starts.
[[gnu::always_inline]] inline void copy_padded(uint8_t* to, const uint8_t* from, size_t size) {
    constexpr size_t step = 32;
    size_t done = 0;
    do {
        copy_fixed<step>(to + done, from + done);
        done += step;
    } while (done < size);
}

} // namespace huff::detail
