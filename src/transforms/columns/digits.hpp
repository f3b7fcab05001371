// Eight decimal digits at a time, as the bytes of one 64-bit word. The first is its lowest byte.
#pragma once

#include "base/bytes.hpp"

#include <array>

namespace huff::detail {

/// A number in a column has at most this many digits.
inline constexpr size_t max_digits = 16;

inline constexpr auto powers_of_ten = [] {
    std::array<uint64_t, max_digits + 1> powers{1};
    for (size_t i = 1; i < powers.size(); ++i) {
        powers[i] = 10 * powers[i - 1];
    }
    return powers;
}();

constexpr uint64_t in_each_byte(uint8_t byte) {
    return uint64_t{0x0101010101010101} * byte;
}

constexpr bool is_digit(uint8_t byte) {
    return byte >= '0' && byte <= '9';
}

/// Finds the digits, 0 to 9, of numbers below 10^8. Each step divides both halves of a word at
/// once, by multiplying with a reciprocal, and the loop vectorises.
[[gnu::always_inline]] inline void split_all_digits(const uint32_t* numbers, size_t count,
                                                    uint64_t* digits) {
    const auto split_four = [](uint32_t number) {
        const uint32_t hundreds = number * 5243 >> 19;
        const uint32_t twos = hundreds | (number - 100 * hundreds) << 16;
        const uint32_t tens = (twos * 103 >> 10) & 0x000F000F;
        return tens | (twos - 10 * tens) << 8;
    };
    for (size_t i = 0; i < count; ++i) {
        const uint32_t high = numbers[i] / 10'000;
        digits[i] = split_four(high) | uint64_t{split_four(numbers[i] - 10'000 * high)} << 32;
    }
}

constexpr uint64_t join_digits(uint64_t digits) {
    const uint64_t twos = (10 * digits + (digits >> 8)) & 0x00FF00FF00FF00FF;
    const uint64_t fours = (100 * twos + (twos >> 16)) & 0x0000FFFF0000FFFF;
    return (10'000 * fours + (fours >> 32)) & 0xFFFFFFFF;
}

/// The top bit of each byte that is above 9.
constexpr uint64_t non_digits(uint64_t digits) {
    return (((digits & in_each_byte(0x7F)) + in_each_byte(0x76)) | digits) & in_each_byte(0x80);
}

/// 8 if no byte has a mark.
constexpr size_t first_marked_byte(uint64_t marks) {
    return static_cast<size_t>(std::countr_zero(marks)) / 8;
}

} // namespace huff::detail
