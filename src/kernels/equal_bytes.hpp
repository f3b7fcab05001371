// Compares short strings, for loops that are not kernels themselves. Each result is a mask, in
// which bit i stands for byte i.
#pragma once

#include "base/bytes.hpp"

#include <array>

namespace huff::detail {

using SixteenBytes = uint8_t __attribute__((vector_size(16)));

/// Gathers the outcome of a comparison of vectors. Every x86-64 has an instruction for it.
template <class Outcome>
[[gnu::always_inline]] inline uint32_t mask_of_true(Outcome outcome) {
#if defined(__SSE2__)
    using Chars = char __attribute__((vector_size(16)));
    return static_cast<uint32_t>(__builtin_ia32_pmovmskb128(Chars(outcome)));
#else
    const auto [low, high] = std::bit_cast<std::array<uint64_t, 2>>(outcome);
    const auto gather = [](uint64_t word) {
        return static_cast<uint32_t>((word & 0x8080808080808080) * 0x0002040810204081 >> 56);
    };
    return gather(low) | gather(high) << 8;
#endif
}

[[gnu::always_inline]] inline uint32_t mask_equal_16(const uint8_t* a, const uint8_t* b) {
    return mask_of_true(load<SixteenBytes>(a) == load<SixteenBytes>(b));
}

[[gnu::always_inline]] inline uint32_t mask_equal_32(const uint8_t* a, const uint8_t* b) {
    return mask_equal_16(a, b) | mask_equal_16(a + 16, b + 16) << 16;
}

[[gnu::always_inline]] inline uint32_t mask_of_byte_16(const uint8_t* at, uint8_t byte) {
    return mask_of_true(load<SixteenBytes>(at) == byte);
}

[[gnu::always_inline]] inline uint32_t mask_of_byte_32(const uint8_t* at, uint8_t byte) {
    return mask_of_byte_16(at, byte) | mask_of_byte_16(at + 16, byte) << 16;
}

[[gnu::always_inline]] inline uint32_t mask_of_digits_32(const uint8_t* at) {
    return mask_of_true(load<SixteenBytes>(at) - '0' < 10) |
           mask_of_true(load<SixteenBytes>(at + 16) - '0' < 10) << 16;
}

/// How many bytes in a row, from the first, have their bit set.
constexpr size_t leading_run(uint32_t mask) {
    return lowest_bit(~uint64_t{mask});
}

/// How many of 32 bytes are the same in both places before the first that differs.
[[gnu::always_inline]] inline size_t common_start(const uint8_t* a, const uint8_t* b) {
    return leading_run(mask_equal_32(a, b));
}

} // namespace huff::detail
