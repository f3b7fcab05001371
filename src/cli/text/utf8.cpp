#include "text/utf8.hpp"

#include <array>
#include <bit>

namespace huff::cli {
namespace {

/// The lowest code point that takes so many bytes.
constexpr std::array<char32_t, 5> smallest_of_size{0, 0, 0x80, 0x800, 0x10000};

} // namespace

void append_utf8(std::string& text, char32_t code_point) {
    std::size_t size = smallest_of_size.size() - 1;
    while (code_point < smallest_of_size[size]) {
        --size;
    }
    // The first of several bytes starts with a set bit for each, and the others hold six bits.
    const unsigned lead = size == 1 ? 0 : 0xFF00U >> size;
    text += static_cast<char>(lead | code_point >> 6 * (size - 1));
    while (--size > 0) {
        text += static_cast<char>(0x80U | (code_point >> 6 * (size - 1) & 0x3FU));
    }
}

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
    if (code_point < smallest_of_size[size] || !is_scalar_value(code_point)) {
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
