#include "ui/utf8.hpp"

#include <array>
#include <bit>

namespace huff::cli {

std::optional<Character> first_character(std::string_view text) {
    if (text.empty()) {
        return std::nullopt;
    }
    const auto lead = static_cast<unsigned char>(text.front());
    const auto size = static_cast<std::size_t>(std::countl_one(lead));
    if (size == 0) {
        return Character{lead, 1};
    }
    if (size == 1 || size > 4 || size > text.size()) {
        return std::nullopt;
    }
    char32_t code_point = lead & (0x7FU >> size);
    for (const char next : text.substr(1, size - 1)) {
        const auto byte = static_cast<unsigned char>(next);
        if ((byte & 0xC0U) != 0x80U) {
            return std::nullopt;
        }
        code_point = code_point << 6U | (byte & 0x3FU);
    }
    constexpr std::array<char32_t, 5> smallest_of_size{0, 0, 0x80, 0x800, 0x10000};
    const bool is_surrogate = code_point >= 0xD800 && code_point <= 0xDFFF;
    if (code_point < smallest_of_size[size] || code_point > 0x10FFFF || is_surrogate) {
        return std::nullopt;
    }
    return Character{code_point, size};
}

bool is_utf8(std::string_view text) {
    while (const auto character = first_character(text)) {
        text.remove_prefix(character->size);
    }
    return text.empty();
}

} // namespace huff::cli
