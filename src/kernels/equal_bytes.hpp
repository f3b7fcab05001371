// Compares short strings, for loops that are not kernels themselves.
#pragma once

#include "kernels/words.hpp"

namespace huff::detail {

/// Bit i says whether a[i] equals b[i], for 16 bytes. Every x86-64 has an instruction for it.
[[gnu::always_inline]] inline uint32_t mask_equal_16(const uint8_t* a, const uint8_t* b) {
#if defined(__SSE2__)
    using Lane = char __attribute__((vector_size(16)));
    return static_cast<uint32_t>(__builtin_ia32_pmovmskb128(Lane(load<Lane>(a) == load<Lane>(b))));
#else
    return vector::mask_equal_8(a, b) | uint32_t{vector::mask_equal_8(a + 8, b + 8)} << 8;
#endif
}

/// How many of 32 bytes are the same in both places before the first that differs.
[[gnu::always_inline]] inline size_t common_start(const uint8_t* a, const uint8_t* b) {
    const uint64_t equal = mask_equal_16(a, b) | mask_equal_16(a + 16, b + 16) << 16;
    return static_cast<size_t>(std::countr_zero(~equal));
}

} // namespace huff::detail
