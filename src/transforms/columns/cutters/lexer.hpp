// A lexer tells the token cutter where the values of one format start and end, and which name they
// have. None of them validates; text that breaks a syntax is only cut less well. A lexer has:
//
// - A constructor from the text and the Cut, whose marks it may use.
// - find_value(at, last_kind), which scans from the end of one value to the start of the next.
// - starts_value(at, kind) and value_end(start, kind). They run for every field, so must be quick.
// - next_place(place, prefix, kind), for a value without a name. Each place after a name has a
//   column, so that the members of a list are told apart.
#pragma once

#include "transforms/columns/cutters/cut.hpp"
#include "transforms/columns/digits.hpp"

#include <tuple>

namespace huff::detail {

enum class ValueKind : uint8_t {
    bare,   ///< A number or a word; in XML, the text between two tags.
    quoted, ///< Its quotes belong to the prefixes around it.
    empty,  ///< It ends a line of a log that has no further value.
};

/// The next value, and what the text before it says about its column.
struct FoundValue {
    size_t start = 0;
    ValueKind kind = ValueKind::bare;
    Bytes name = {};          ///< If empty, the value has the name of the one before.
    bool starts_list = false; ///< Unnamed values are told apart by their place in a list.
};

constexpr bool is_space(uint8_t byte) {
    return byte == ' ' || byte == '\n' || byte == '\t' || byte == '\r';
}

constexpr bool is_letter(uint8_t byte) {
    return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z';
}

/// The end of a string whose quote may be escaped by a backslash. `stops` marks the quotes.
inline size_t end_of_string(Bytes text, Marks stops, size_t start) {
    size_t end = stops.next(start);
    while (end > start && text[end - 1] == '\\' && end < text.size())
        [[unlikely]] {
            size_t first = end - 1;
            while (first > start && text[first - 1] == '\\') {
                --first;
            }
            if ((end - first) % 2 == 0) {
                break;
            }
            end = stops.next(end + 1);
        }
    return end;
}

} // namespace huff::detail
