// Chooses what is subtracted from the numbers of a column, and subtracts it.
#pragma once

#include "transforms/columns/integers.hpp"

namespace huff::detail {

struct DifferenceChoice {
    Differences differences;
    Bits cost; ///< Of the whole column, without the values that are passed on.
};

/// `numbers` has not_a_number for each value that is passed on, and at least one other. Besides 0
/// and 1, the given `distances` are tried.
DifferenceChoice choose_differences(std::span<const uint64_t> numbers,
                                    std::span<const uint64_t> reference,
                                    std::span<const size_t> distances, size_t sample_size);

/// Writes the integers, and replaces each not_a_number by what a decoder will have in its place.
/// Returns a number that is no less than any integer, and has no more bits than the largest.
uint64_t take_differences(const Differences& differences, std::span<uint64_t> numbers,
                          std::span<const uint64_t> reference, uint64_t* integers);

} // namespace huff::detail
