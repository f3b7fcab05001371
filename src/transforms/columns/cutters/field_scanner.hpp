// Finds where the fields of delimited text end.
//
// Quotes stay part of their value. They matter only at the start of a field, so a chunk that begins
// inside quotes, or a stray quote, spoils one row and not all that follow.
#pragma once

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

inline ByteSet field_ends(Dialect dialect) {
    ByteSet set;
    set.add(dialect.newline);
    set.add(dialect.delimiter);
    return set;
}

class FieldScanner {
public:
    FieldScanner(Bytes text, Dialect dialect, MarkScanner::Space& space)
        : text_(text), delimiter_(dialect.delimiter), gap_(dialect.gap), marks_(text, space, 0) {}

    /// The end of the field from `start` on: a delimiter, a newline, or the end of the text.
    size_t end_of(size_t start) {
        size_t end = marks_.next();
        // Spaces that align a column belong to the value after them.
        while (delimiter_ == ' ' && end == start && end < text_.size() && text_[end] == ' ') {
            ++start;
            end = marks_.next();
        }
        if (const uint8_t closer = closer_of(text_.data()[start + gap_]);
            closer != 0 && (end < start + 2 + 3 * gap_ || text_[end - 1 - gap_] != closer ||
                            text_[end - 2 - 2 * gap_] == closer)) {
            for (const size_t closed = end_of_quoted(text_, start + gap_, closer, delimiter_, gap_);
                 end < closed;) {
                end = marks_.next();
            }
        }
        return end;
    }

private:
    [[nodiscard]] uint8_t closer_of(uint8_t first) const {
        return first == '"' ? '"' : first == '[' && delimiter_ == ' ' ? ']' : 0;
    }

    /// Just past the closer, or 0 if the field is not properly closed.
    [[gnu::noinline]] static size_t end_of_quoted(Bytes all, size_t start, uint8_t closer,
                                                  uint8_t delimiter, size_t gap) {
        const uint8_t* const text = all.data();
        const size_t limit = std::min(all.size(), start + max_quoted_size);
        for (size_t at = start + 1; at < limit;) {
            const auto* const found =
                static_cast<const uint8_t*>(std::memchr(text + at, closer, limit - at));
            if (found == nullptr) {
                break;
            }
            at = static_cast<size_t>(found - text) + 1 + gap;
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
    MarkScanner marks_;
};

} // namespace huff::detail
