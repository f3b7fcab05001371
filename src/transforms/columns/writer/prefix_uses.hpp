// Tells the common prefixes of a cut from the rare ones.
#pragma once

#include "base/bytes.hpp"

#include <algorithm>
#include <functional>
#include <vector>

namespace huff::detail {

/// The lowest number of uses that at most `count` prefixes exceed. There are more prefixes than
/// that.
inline uint32_t most_uses_of_rare(std::span<const uint32_t> uses, size_t count) {
    std::vector<uint32_t> sorted(uses.begin(), uses.end());
    const auto first_rare = sorted.begin() + static_cast<std::ptrdiff_t>(count);
    std::ranges::nth_element(sorted, first_rare, std::greater{});
    return *first_rare;
}

} // namespace huff::detail
