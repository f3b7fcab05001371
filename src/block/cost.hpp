// Estimates of coded size, without building a tree. All in integers: the choices that they
// drive must be the same on every CPU.
#pragma once

#include "tree/counts.hpp"

namespace huff::detail {

using Bits = std::int64_t;

struct Estimate {
    Bits entropy; ///< What an ideal coder would need.
    Bits payload; ///< The same, but a Huffman code cannot give a byte less than one bit.
    Bits total;   ///< The sum of the counts.
    Bits symbols; ///< How many byte values occur.
};

/// For the sum of two histograms.
Estimate estimate(const Histogram& a, const Histogram& b);

inline Estimate estimate(const Histogram& histogram) {
    static constexpr Histogram empty{};
    return estimate(histogram, empty);
}

constexpr Bits bits_in(size_t bytes) {
    return 8 * static_cast<Bits>(bytes);
}

} // namespace huff::detail
