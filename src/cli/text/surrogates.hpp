// UTF-16 stores a code point beyond 16 bits as a pair of surrogates, which hold ten bits each.
#pragma once

namespace huff::cli {

constexpr char32_t first_high_surrogate = 0xD800;
constexpr char32_t first_low_surrogate = 0xDC00;
constexpr char32_t first_paired_code_point = 0x10000;
constexpr char32_t values_per_surrogate = 1U << 10U;

struct SurrogatePair {
    char32_t high = 0;
    char32_t low = 0;
};

[[nodiscard]] constexpr bool is_high_surrogate(char32_t unit) {
    return unit - first_high_surrogate < values_per_surrogate;
}

[[nodiscard]] constexpr bool is_low_surrogate(char32_t unit) {
    return unit - first_low_surrogate < values_per_surrogate;
}

[[nodiscard]] constexpr char32_t code_point_of(SurrogatePair pair) {
    return first_paired_code_point + (pair.high - first_high_surrogate) * values_per_surrogate +
           (pair.low - first_low_surrogate);
}

[[nodiscard]] constexpr SurrogatePair surrogates_of(char32_t code_point) {
    const char32_t rank = code_point - first_paired_code_point;
    return {.high = first_high_surrogate + rank / values_per_surrogate,
            .low = first_low_surrogate + rank % values_per_surrogate};
}

} // namespace huff::cli
