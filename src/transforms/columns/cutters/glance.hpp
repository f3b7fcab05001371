// A glance at a few lines, from which each cutter tells whether it suits the text. This runs on all
// data, so it must dismiss binary data and prose in about a microsecond.
#pragma once

#include "transforms/text.hpp"
#include "tree/counts.hpp"

#include <string_view>

namespace huff::detail {

/// The byte that ends the lines of `text`. Spreadsheets on a Mac may use a lone CR.
uint8_t newline_of(Bytes text);

/// The position of the next newline from `start` on, or the size of the text if there is none.
size_t line_end(Bytes text, size_t start, uint8_t newline = '\n');

/// From the start of the next line on; empty if there is none.
Bytes after_line(Bytes text, uint8_t newline = '\n');

struct Glance {
    /// Enough for several lines of most formats.
    static constexpr size_t piece_size = 768;

    /// How far a cutter may look for whole lines.
    static constexpr size_t reach = 8 * kib;

    explicit Glance(Bytes all);

    /// How often `word` occurs in the piece. It is ASCII, and shorter than value_padding.
    [[nodiscard]] size_t occurrences(std::string_view word) const;

    Bytes text;
    Bytes piece; ///< The start of the text, which the counts describe.
    Histogram counts;
    size_t digits = 0;
};

} // namespace huff::detail
