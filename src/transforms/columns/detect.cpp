// Tells from a few lines which cutter, if any, suits some text. This runs on all data, so it must
// dismiss binary data and prose in about a microsecond.
#include "transforms/columns/cut.hpp"
#include "transforms/columns/digits.hpp"
#include "tree/counts.hpp"

#include <string_view>
#include <utility>

namespace huff::detail {
namespace {

constexpr size_t piece_size = 768;
constexpr size_t lines_tried = 12;
/// With fewer lines, equal widths may be chance.
constexpr size_t min_lines = 4;

size_t occurrences(Bytes text, std::string_view word) {
    const std::string_view all(reinterpret_cast<const char*>(text.data()), text.size());
    size_t count = 0;
    for (size_t at = all.find(word); at != std::string_view::npos; at = all.find(word, at + 1)) {
        ++count;
    }
    return count;
}

/// From the start of the next line on; empty if there is none.
Bytes after_line(Bytes text, uint8_t newline = '\n') {
    const void* const end = text.empty() ? nullptr : std::memchr(text.data(), newline, text.size());
    return end == nullptr
               ? Bytes{}
               : text.subspan(static_cast<size_t>(static_cast<const uint8_t*>(end) - text.data()) +
                              1);
}

bool is_fastq(Bytes text) {
    for (size_t line = 0; line < 4 && !text.empty(); ++line) {
        text = after_line(text);
        if (starts_fastq_record(text)) {
            return true;
        }
    }
    return false;
}

/// Nearly every line of a log starts with a time or a number.
bool is_log(Bytes lines) {
    constexpr size_t head_size = 24;
    constexpr std::ptrdiff_t min_digits = 4;
    size_t count = 0;
    size_t others = 0;
    for (Bytes rest = after_line(lines);
         count < lines_tried && !rest.empty() && others <= lines_tried / 4; ++count) {
        const Bytes line = lines.first(lines.size() - rest.size() - 1);
        const std::ptrdiff_t digits = std::ranges::count_if(piece_at(line, 0, head_size), is_digit);
        others += digits >= std::min(min_digits, std::ssize(line) / 2 + 1) ? 0U : 1U;
        lines = std::exchange(rest, after_line(rest));
    }
    return count >= min_lines && others <= count / 4;
}

enum class Rows { unlike, ragged, even };

/// Even if over three quarters of the rows have the same number of fields, at least `min_width`.
/// Ragged if they differ, but three quarters have more than that.
Rows compare_rows(Bytes lines, Syntax table, size_t min_width) {
    std::array<size_t, lines_tried> space;
    const std::span widths(space.data(), measure_rows(lines, table, space));
    if (widths.size() < min_lines) {
        return Rows::unlike;
    }
    std::ranges::sort(widths);
    const size_t usual = widths[widths.size() / 2];
    const auto alike = static_cast<size_t>(std::ranges::count(widths, usual));
    if (usual >= min_width && 4 * alike >= 3 * widths.size() + 2) {
        return Rows::even;
    }
    return widths[widths.size() / 4] > min_width ? Rows::ragged : Rows::unlike;
}

std::optional<Syntax> detect_table(Bytes lines, uint8_t newline, Bytes piece,
                                   const Histogram& counts, bool is_nested) {
    // Prose has a space after its commas and semicolons, and code is indented with tabs.
    const auto separates = [&](char delimiter) {
        const std::array<char, 2> loose =
            delimiter == '\t' ? std::array{'\n', '\t'} : std::array{delimiter, ' '};
        return 2 * occurrences(piece, {loose.data(), loose.size()}) <
               counts[static_cast<uint8_t>(delimiter)];
    };
    std::optional<Syntax> ragged;
    // A comma may be a decimal point, so it comes after the others.
    for (const char delimiter : std::string_view(is_nested ? "\t;|:," : "\t;|,")) {
        const auto byte = static_cast<uint8_t>(delimiter);
        if (counts[byte] < std::max(2U, counts[newline] * 3 / 4)) {
            continue;
        }
        const Syntax table{Syntax::Family::table, byte, false, newline};
        // Lines too long to compare are a table if the delimiter stands where prose has spaces.
        const bool is_wide = counts[newline] <= 1 && counts[byte] >= piece_size / 64 &&
                             counts[' '] < counts[byte] / 2;
        if (is_wide) {
            return Syntax{Syntax::Family::table, byte,
                          counts[byte] < counts[':'] || counts[byte] < piece_size / 24, newline};
        }
        const Rows rows = compare_rows(lines, table, is_nested ? 3 : 2);
        if (rows == Rows::even &&
            (separates(delimiter) || counts[byte] >= 3 * counts[newline] + 3)) {
            return table;
        }
        if (rows == Rows::ragged && !ragged && separates(delimiter)) {
            ragged = table;
        }
    }
    return ragged;
}

} // namespace

std::optional<Syntax> detect_syntax(Bytes text, bool is_nested) {
    using Family = Syntax::Family;
    const Bytes piece = piece_at(text, 0, piece_size);
    const auto is_binary = [](uint8_t byte) { return byte < '\t'; };
    if (std::ranges::count_if(piece_at(piece, 0, 128), is_binary) > 0) {
        return std::nullopt;
    }
    const Histogram counts = count_all(piece);
    uint32_t digits = 0;
    for (uint8_t digit = '0'; digit <= '9'; ++digit) {
        digits += counts[digit];
    }

    // A value in a table may hold JSON, but then its quotes are doubled.
    const size_t keys = counts['"'] < 4 || counts[':'] < 2
                            ? 0
                            : occurrences(piece, "\":") + occurrences(piece, "\" :");
    const bool has_tuples =
        counts['['] >= 6 && counts[','] >= counts['['] && 4 * digits >= piece.size() - counts[' '];
    if ((keys >= 2 && occurrences(piece, "\"\":") == 0) || has_tuples) {
        return Syntax{Family::json};
    }
    if (counts['<'] >= 4 && counts['>'] >= 4 &&
        3 * (occurrences(piece, "</") + occurrences(piece, "/>")) >= counts['<']) {
        // Web pages are prose with markup in it, which matches code as well and twice as fast.
        const auto has = [piece](std::string_view tag) { return occurrences(piece, tag) > 0; };
        const bool is_prose =
            has("</span>") || has("</p>") || has("</a>") || has("</code>") || has("</li>");
        return is_prose ? std::nullopt : std::optional(Syntax{Family::xml});
    }
    if (counts['('] > 0 && counts[','] >= 4 &&
        occurrences(piece, "),(") + occurrences(piece, "),\n(") + occurrences(piece, "), (") +
                occurrences(piece, "VALUES") >=
            2) {
        return Syntax{Family::sql};
    }
    if (is_fastq(text)) {
        return Syntax{Family::fastq};
    }
    const uint8_t newline = counts['\r'] > 2 * counts['\n'] + 1 ? '\r' : '\n';
    const Bytes lines = after_line(piece_at(text, 0, 8 * kib), newline);
    if (const std::optional<Syntax> table =
            detect_table(lines, newline, piece, counts, is_nested)) {
        return table;
    }
    if (16 * digits < piece.size() || is_nested) {
        return std::nullopt;
    }
    if (const Syntax table{Family::table, ' ', false, newline};
        compare_rows(lines, table, 2) == Rows::even) {
        return table;
    }
    return is_log(lines) ? std::optional(Syntax{Family::log}) : std::nullopt;
}

} // namespace huff::detail
