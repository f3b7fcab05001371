// Eight decimal digits at a time, as the bytes of one 64-bit word. The first is its lowest byte.
#pragma once

#include "kernels/equal_bytes.hpp"

#include <algorithm>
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

/// Numbers are parsed and printed so many at a time, in loops that vectorise.
inline constexpr size_t number_batch = 64;

/// Prints up to two batches of numbers below 10^8, with eight digits each.
[[gnu::always_inline]] inline void print_all_digits(const uint32_t* numbers, size_t count,
                                                    uint8_t* out) {
    assert(count <= 2 * number_batch);
    // Parts of four digits fit 16 bits, of which a vector holds twice as many.
    std::array<uint8_t, 2 * number_batch * sizeof(uint32_t)> fours;
    for (size_t i = 0; i < count; ++i) {
        const uint32_t high = numbers[i] / 10'000;
        store(&fours[4 * i], high | (numbers[i] - 10'000 * high) << 16);
    }
    const auto print_two = [](uint16_t number) {
        const auto tens = static_cast<uint16_t>(static_cast<uint16_t>(number * 103) >> 10);
        return static_cast<uint16_t>((number - 10 * tens) * 256 + tens + '0' * 0x0101);
    };
    for (size_t i = 0; i < 2 * count; ++i) {
        const auto four = load<uint16_t>(&fours[2 * i]);
        const auto hundreds = static_cast<uint16_t>(four / 100);
        store(out + 4 * i, print_two(hundreds));
        store(out + 4 * i + 2, print_two(static_cast<uint16_t>(four - 100 * hundreds)));
    }
}

/// Reads up to two batches of numbers of eight characters each. One with a character that is no
/// digit gives a number of 2^31 or more.
[[gnu::always_inline]] inline void parse_all_digits(const uint8_t* in, size_t count,
                                                    uint32_t* numbers) {
    assert(count <= 2 * number_batch);
    std::array<uint8_t, 8 * 2 * number_batch> twos;
    for (size_t i = 0; i < 4 * count; ++i) {
        // A multiplication adds ten times the first digit to the second.
        const auto digits = static_cast<uint16_t>(load<uint16_t>(in + 2 * i) ^ '0' * 0x0101);
        const auto is_wrong = static_cast<uint16_t>(((digits + 0x0606) | digits) & 0xF0F0);
        const auto two = static_cast<uint16_t>(static_cast<uint16_t>(digits * (10 * 256 + 1)) >> 8);
        store(&twos[2 * i], static_cast<uint16_t>(two | (is_wrong != 0 ? 0x8000 : 0)));
    }
    for (size_t i = 0; i < count; ++i) {
        const auto high = load<uint32_t>(&twos[8 * i]);
        const auto low = load<uint32_t>(&twos[8 * i + 4]);
        const auto four = [](uint32_t pair) { return pair * (100 * 65536 + 1) >> 16; };
        const uint32_t marks = high | low;
        numbers[i] = (10'000 * four(high) + four(low)) | ((marks | marks << 16) & 1U << 31);
    }
}

/// The end of the digits from `from` on, but at most `limit`. It reads up to 32 bytes past that.
inline size_t end_of_digits(const uint8_t* at, size_t from, size_t limit) {
    for (size_t run = 32; run == 32 && from < limit; from += run) {
        run = leading_run(mask_of_digits_32(at + from));
    }
    return std::min(from, limit);
}

} // namespace huff::detail
