// A set of ASCII characters, in a form that vector shuffles can search.
#pragma once

#include "base/bytes.hpp"

#include <array>
#include <string_view>

namespace huff::detail {

struct ByteSet {
    constexpr ByteSet() = default;
    explicit constexpr ByteSet(std::string_view members) {
        for (const char member : members) {
            add(static_cast<uint8_t>(member));
        }
    }

    constexpr void add(uint8_t byte) {
        assert(byte < 128);
        rows[byte % 16] |= static_cast<uint8_t>(1U << byte / 16);
    }

    [[gnu::always_inline]] [[nodiscard]] constexpr bool contains(uint8_t byte) const {
        return (unsigned{rows[byte % 16]} >> byte / 16 & 1) != 0;
    }

    /// A byte's low four bits pick the row, and its high four the bit.
    std::array<uint8_t, 16> rows{};
};

} // namespace huff::detail
