// Numbers that follow no period, and are the same on every CPU: for placing samples.
#pragma once

#include "base/bytes.hpp"

namespace huff::detail {

/// Multiplying by this spreads the low bits of a key over the high ones.
inline constexpr uint64_t hash_multiplier = 0x9E3779B97F4A7C15;

/// A number below `limit`, which is at most 2^32, that looks unrelated to those of other keys.
constexpr size_t scatter(uint64_t key, size_t limit) {
    uint64_t mix = (key + 1) * hash_multiplier;
    mix = (mix ^ mix >> 32) * hash_multiplier;
    return static_cast<size_t>((mix >> 32) * limit >> 32);
}

} // namespace huff::detail
