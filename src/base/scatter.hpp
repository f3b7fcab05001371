// Numbers that follow no period, and are the same on every CPU: for placing samples.
#pragma once

#include "base/bytes.hpp"

namespace huff::detail {

/// A number below `limit`, which is at most 2^32, that looks unrelated to those of other keys.
constexpr size_t scatter(uint64_t key, size_t limit) {
    constexpr uint64_t golden_ratio = 0x9E3779B97F4A7C15;
    uint64_t mix = (key + 1) * golden_ratio;
    mix = (mix ^ mix >> 32) * golden_ratio;
    return static_cast<size_t>((mix >> 32) * limit >> 32);
}

} // namespace huff::detail
