#include "text/wide_encodings.hpp"

#include "text/surrogates.hpp"
#include "text/utf8.hpp"

#include <array>

namespace huff::cli {
namespace {

using namespace std::string_view_literals;

/// The little-endian mark of UTF-32 starts with that of UTF-16, so it has to be tried first.
constexpr std::array<WideEncoding, 4> wide_encodings{{
    {.name = "UTF-32", .byte_order_mark = "\xFF\xFE\0\0"sv, .is_big_endian = false},
    {.name = "UTF-32", .byte_order_mark = "\0\0\xFE\xFF"sv, .is_big_endian = true},
    {.name = "UTF-16", .byte_order_mark = "\xFF\xFE"sv, .is_big_endian = false},
    {.name = "UTF-16", .byte_order_mark = "\xFE\xFF"sv, .is_big_endian = true},
}};

std::optional<Character> first_code_unit(std::string_view text, const WideEncoding& encoding) {
    Character unit{.size = encoding.byte_order_mark.size()};
    if (text.size() < unit.size) {
        return std::nullopt;
    }
    for (std::size_t index = 0; index < unit.size; ++index) {
        const char byte = text[encoding.is_big_endian ? index : unit.size - 1 - index];
        unit.code_point = unit.code_point << 8U | static_cast<unsigned char>(byte);
    }
    return unit;
}

std::optional<Character> first_wide_character(std::string_view text, const WideEncoding& encoding) {
    const std::optional<Character> unit = first_code_unit(text, encoding);
    if (!unit || is_scalar_value(unit->code_point)) {
        return unit;
    }
    const std::optional<Character> next = first_code_unit(text.substr(unit->size), encoding);
    if (unit->size != sizeof(char16_t) || !is_high_surrogate(unit->code_point) || !next ||
        !is_low_surrogate(next->code_point)) {
        return std::nullopt;
    }
    return Character{code_point_of({unit->code_point, next->code_point}), 2 * unit->size};
}

} // namespace

std::optional<WideEncoding> marked_encoding(std::string_view text) {
    for (const WideEncoding& encoding : wide_encodings) {
        if (text.starts_with(encoding.byte_order_mark)) {
            return encoding;
        }
    }
    return std::nullopt;
}

ConvertedText to_utf8(std::string_view text, const WideEncoding& encoding) {
    ConvertedText converted{.utf8 = {}, .bytes_read = encoding.byte_order_mark.size()};
    while (const auto character =
               first_wide_character(text.substr(converted.bytes_read), encoding)) {
        append_utf8(converted.utf8, character->code_point);
        converted.bytes_read += character->size;
    }
    return converted;
}

} // namespace huff::cli
