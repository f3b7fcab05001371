// Tells from a few lines whether text may be a table with a given delimiter.
#include "transforms/columns/cutters/cutters.hpp"
#include "transforms/columns/cutters/field_scanner.hpp"

#include <utility>

namespace huff::detail {
namespace {

/// Fills `widths` with the number of fields in each whole line of `text`, and returns how many
/// lines that were. `text` starts a line. Blank lines are left out.
size_t measure_rows(Bytes text, Dialect dialect, std::span<size_t> widths) {
    if (text.empty()) {
        return 0;
    }
    MarkMap marks;
    const FieldScanner scanner(text, dialect, marks.scan(text, field_ends(dialect)));
    size_t rows = 0;
    for (size_t start = 0, width = 1; rows < widths.size(); ++width) {
        const size_t end = scanner.end_of(start);
        if (end == text.size()) {
            break;
        }
        if (text[end] == dialect.newline) {
            const bool is_blank = width == 1 && end - start <= 1 + 2 * dialect.gap;
            widths[rows] = std::exchange(width, 0);
            rows += is_blank ? 0 : 1;
        }
        start = end + 1;
    }
    return rows;
}

} // namespace

bool suits_table(const Glance& glance, uint8_t delimiter) {
    constexpr size_t rows_tried = 12;
    constexpr size_t min_rows = 4; // With fewer, equal widths may be chance.
    const Histogram& counts = glance.counts;
    const size_t count = counts[delimiter];
    const size_t lines = std::max(counts['\n'], counts['\r']);
    const bool has_numbers = 16 * glance.digits >= glance.piece.size();
    if (count < std::max<size_t>(2, lines * 3 / 4) || (delimiter == ' ' && !has_numbers)) {
        return false;
    }
    const Dialect dialect(glance.text, delimiter);
    std::array<size_t, rows_tried> space;
    const Bytes rows = after_line(piece_at(glance.text, 0, Glance::reach), dialect.newline);
    // Spaces and colons are too common to mean much, unless the rows have one width. Most text
    // shows in its first few that they have not, which spares it the longer look below.
    const bool is_common = delimiter == ' ' || delimiter == ':';
    if (const std::span few = std::span(space).first(min_rows);
        is_common && measure_rows(piece_at(rows, 0, 2 * kib), dialect, few) == min_rows) {
        std::ranges::sort(few);
        if (std::ranges::adjacent_find(few) == few.end()) {
            return false;
        }
    }
    const std::span widths(space.data(), measure_rows(rows, dialect, space));
    if (widths.size() < min_rows) {
        // Lines too long to compare are a table if the delimiter stands where prose has spaces.
        return count >= glance.piece.size() / 64 && counts[' '] < count / 2 &&
               counts['"'] < 2 * count + 2 && delimiter != ':' && glance.occurrences("\":") == 0;
    }
    std::ranges::sort(widths);
    const size_t usual = widths[widths.size() / 2];
    const auto alike = static_cast<size_t>(std::ranges::count(widths, usual));
    const bool is_even = usual >= 2 && 4 * alike >= 3 * widths.size() + 2;
    if (is_common) {
        return is_even && (delimiter == ' ' || (usual > 3 && counts[' '] < count));
    }
    // Prose has a space after its commas and semicolons. Source code ends its lines with them, and
    // is indented with tabs.
    const auto pairs = [&glance](uint8_t first, uint8_t second) {
        const std::array pair{static_cast<char>(first), static_cast<char>(second)};
        return glance.occurrences({pair.data(), pair.size()});
    };
    const size_t loose =
        delimiter == '\t' ? pairs('\n', '\t')
                          : pairs(delimiter, ' ') + pairs(delimiter, '\n') + pairs(delimiter, '\r');
    const bool separates = 2 * loose < count;
    return is_even ? separates || usual > 3 : separates && widths[widths.size() / 4] > 2;
}

} // namespace huff::detail
