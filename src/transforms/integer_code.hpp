// An integer as a symbol for a tree, and raw bits. The symbol holds the integer's leading one and
// up to `precision` bits after it. The rest are as good as random, and are sent as they are.
#pragma once

#include "base/bytes.hpp"

#include <algorithm>

namespace huff::detail {

constexpr unsigned raw_width_of(uint64_t integer, unsigned precision) {
    return static_cast<unsigned>(63 - std::countl_zero(integer >> precision | 1));
}

/// The same, in a form that compilers can vectorise for 32-bit words: the exponent of a float is
/// the place of its leading one. Such a word must be below 2^24, or rounding could raise that.
template <class Word>
constexpr Word raw_width_in_loop(Word integer, unsigned precision) {
    if constexpr (sizeof(Word) == sizeof(float)) {
        const auto high = static_cast<float>(static_cast<int32_t>(integer >> precision | 1));
        return (std::bit_cast<uint32_t>(high) >> 23) - 127;
    } else {
        return raw_width_of(integer, precision);
    }
}

constexpr size_t symbol_of(uint64_t integer, unsigned precision) {
    const unsigned width = raw_width_of(integer, precision);
    return (size_t{width} << precision) + static_cast<size_t>(integer >> width);
}

/// The integers of a symbol are `first` plus its raw bits.
struct IntegerRange {
    uint64_t first;
    unsigned raw_width;
};

constexpr IntegerRange range_of(unsigned symbol, unsigned precision) {
    const unsigned width = std::max(symbol >> precision, 1U) - 1;
    return {uint64_t{symbol - (width << precision)} << width, width};
}

/// Numbers 0, -1, 1, -2... become 0, 1, 2, 3...
constexpr uint64_t zigzag(uint64_t difference) {
    return difference << 1 ^ (0 - (difference >> 63));
}

constexpr uint64_t unzigzag(uint64_t integer) {
    return integer >> 1 ^ (0 - (integer & 1));
}

} // namespace huff::detail
