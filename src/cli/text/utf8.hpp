// Just enough UTF-8 to tell text from raw bytes, whatever the locale.
#pragma once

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
    const bool is_surrogate = code_point >= 0xD800 && code_point <= 0xDFFF;
    return code_point <= 0x10FFFF && !is_surrogate;
}

void append_utf8(std::string& text, char32_t code_point);

/// The character that `text` starts with, or nothing if that is not well-formed UTF-8.
[[nodiscard]] std::optional<Character> first_character(std::string_view text);

[[nodiscard]] bool is_utf8(std::string_view text);

} // namespace huff::cli
