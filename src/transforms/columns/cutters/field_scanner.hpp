// Finds where the fields of delimited text end.
//
// Quotes stay part of their value. They matter only at the start of a field, so a chunk that begins
// inside quotes, or a stray quote, spoils one row and not all that follow.
#pragma once

#include "kernels/equal_bytes.hpp"
#include "transforms/columns/cutters/glance.hpp"
#include "transforms/columns/cutters/marks.hpp"

namespace huff::detail {

/// A quote that is not closed within so many bytes was no quote.
inline constexpr size_t max_quoted_size = 4 * kib;

struct Dialect {
    Dialect(Bytes text, uint8_t between_fields)
        : delimiter(between_fields), newline(newline_of(text)), gap(is_utf16(text) ? 1 : 0) {}

    uint8_t delimiter;
    uint8_t newline;
    size_t gap; ///< In UTF-16, a zero byte lies between two ASCII characters.
};

inline ByteSet line_ends(Dialect dialect) {
    ByteSet set;
    set.add(dialect.newline);
    return set;
}

inline ByteSet field_ends(Dialect dialect) {
    ByteSet set = line_ends(dialect);
    set.add(dialect.delimiter);
    return set;
}

class FieldScanner {
public:
    /// `marks` are those of field_ends().
    FieldScanner(Bytes text, Dialect dialect, Marks marks)
        : text_(text), delimiter_(dialect.delimiter), gap_(dialect.gap), marks_(marks) {}

    /// The end of the field from `start` on: a delimiter, a newline, or the end of the text.
    /// Clears `is_plain` if that is not the first mark.
    size_t end_of(size_t start, bool& is_plain) const {
        size_t end = marks_.next(start);
        // Spaces that align a column belong to the value after them.
        while (delimiter_ == ' ' && end == start && end < text_.size() && text_[end] == ' ') {
            end = marks_.next(++start);
            is_plain = false;
        }
        if (const uint8_t closer = closer_of(text_.data()[start + gap_]);
            closer != 0 && (end < start + 2 + 3 * gap_ || text_[end - 1 - gap_] != closer ||
                            text_[end - 2 - 2 * gap_] == closer)) {
            if (const size_t closed = end_of_quoted(text_, start + gap_, closer, delimiter_, gap_);
                end < closed) {
                end = marks_.next(closed);
                is_plain = false;
            }
        }
        return end;
    }

    [[nodiscard]] size_t end_of(size_t start) const {
        bool is_plain = true;
        return end_of(start, is_plain);
    }

private:
    [[nodiscard]] uint8_t closer_of(uint8_t first) const {
        return first == '"' ? '"' : first == '[' && delimiter_ == ' ' ? ']' : 0;
    }

    /// Just past the closer, or 0 if the field is not properly closed.
    static size_t end_of_quoted(Bytes all, size_t start, uint8_t closer, uint8_t delimiter,
                                size_t gap) {
        const uint8_t* const text = all.data();
        const size_t limit = std::min(all.size(), start + max_quoted_size);
        for (size_t at = start + 1; at < limit;) {
            const uint32_t marks = mask_of_byte_32(text + at, closer);
            at += static_cast<size_t>(std::countr_zero(marks));
            if (marks == 0 || at >= limit) {
                continue;
            }
            const uint8_t* const found = text + at;
            at += 1 + gap;
            if (text[at] == delimiter || text[at] == '\n' || text[at] == '\r') {
                return std::min(at, all.size());
            }
            if (text[at] != closer && found[-1] != '\\') {
                break;
            }
            at += text[at] == closer ? 1 : 0; // A doubled quote stands for one.
        }
        return 0;
    }

    Bytes text_;
    uint8_t delimiter_;
    size_t gap_;
    Marks marks_;
};

} // namespace huff::detail
