// Just enough UTF-8 to tell text from raw bytes, whatever the locale.
#pragma once

#include "text/surrogates.hpp"

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace huff::cli {

struct Character {
    char32_t code_point = 0;
    std::size_t size = 0; ///< In bytes.
};

/// Whether Unicode allows a character to have this number.
[[nodiscard]] constexpr bool is_scalar_value(char32_t code_point) {
    return code_point <= 0x10FFFF && !is_high_surrogate(code_point) &&
           !is_low_surrogate(code_point);
}

void append_utf8(std::string& text, char32_t code_point);

/// The character that `text` starts with, or nothing if that is not well-formed UTF-8.
[[nodiscard]] std::optional<Character> first_character(std::string_view text);

[[nodiscard]] bool is_utf8(std::string_view text);

} // namespace huff::cli
