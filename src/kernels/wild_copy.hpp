// Copies in whole vectors, which may write past the end of what is wanted.
#pragma once

#include "kernels/kernels.hpp"

namespace huff::detail {

/// Reads all of the source before it writes, so the two may overlap. For a memcpy() of this size,
/// the compiler would not choose the widest vectors.
template <size_t Size>
[[gnu::always_inline]] static inline void copy_fixed(uint8_t* to, const uint8_t* from) {
    using Vector = uint8_t __attribute__((vector_size(vector_size)));
    if constexpr (Size < vector_size) {
        std::memmove(to, from, Size);
    } else {
        Vector first;
        std::memcpy(&first, from, sizeof first);
        if constexpr (Size > vector_size) {
            copy_fixed<Size - vector_size>(to + vector_size, from + vector_size);
        }
        std::memcpy(to, &first, sizeof first);
    }
}

/// Writes up to `Step` bytes too many. The source is at least that far from the target.
template <size_t Step>
[[gnu::always_inline]] static inline void wild_copy(uint8_t* to, const uint8_t* from, size_t size) {
    size_t done = 0;
    do {
        copy_fixed<Step>(to + done, from + done);
        done += Step;
    } while (done < size);
}

} // namespace huff::detail
