#include "explain/columns.hpp"
#include "explain/notation.hpp"
#include "explain/views.hpp"
#include "text/counts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace huff::cli::explain {
namespace {

/// A sentence's alphabet is shown whole; a longer table is cut to fit one screen with the summary.
constexpr std::size_t longest_whole_table = 32;
constexpr std::size_t rows_when_cut = 20;

std::string bar(double fraction, const Style& style) {
    constexpr double full_cells = 16;
    const auto eighths =
        static_cast<std::size_t>(std::max(1.0, std::round(fraction * full_cells * 8)));
    if (!style.unicode) {
        std::string hashes(std::max<std::size_t>(1, (eighths + 4) / 8), '#');
        return hashes;
    }
    constexpr std::array partial_cells{"", "▏", "▎", "▍", "▌", "▋", "▊", "▉"};
    std::string cells;
    for (std::size_t i = 0; i < eighths / 8; ++i) {
        cells += "█";
    }
    return cells + partial_cells[eighths % 8];
}

std::string describe_rest(std::span<const Symbol> rest, std::uint64_t input_bytes) {
    std::uint64_t count = 0;
    std::uint64_t bits = 0;
    for (const Symbol& symbol : rest) {
        count += symbol.count;
        bits += symbol.total_bits();
    }
    return fmt::format("... and {} more ({} of the input, {} bits); --all shows them\n",
                       rest.size(), percent(count, input_bytes), bits);
}

} // namespace

std::string table_view(const Analysis& analysis, bool all, const Style& style) {
    if (analysis.symbols.empty()) {
        return style.strong("0 bytes") + '\n';
    }
    const std::span<const Symbol> symbols = analysis.symbols;
    const bool cut = !all && symbols.size() > longest_whole_table;

    std::vector<Row> rows;
    for (const Symbol& symbol : cut ? symbols.first(rows_when_cut) : symbols) {
        rows.push_back(
            {byte_label(symbol.byte), std::to_string(symbol.count),
             percent(symbol.count, analysis.bytes), fmt::format("{:.2f}", symbol.ideal_bits),
             symbol.code.empty() ? "(none)" : symbol.code, std::to_string(symbol.total_bits()),
             bar(symbol.share / symbols.front().share, style)});
    }

    using Kind = Column::Kind;
    std::string text = style.strong(fmt::format("{}, {}", format_count(analysis.bytes, "byte"),
                                                format_count(symbols.size(), "distinct value")));
    text += "\n\n";
    text += align_columns({{"byte", Kind::text},
                           {"count", Kind::number},
                           {"share", Kind::number},
                           {"ideal bits", Kind::number},
                           {"code", Kind::code},
                           {"total bits", Kind::number},
                           {"", Kind::text}},
                          rows, style);
    if (cut) {
        text += describe_rest(symbols.subspan(rows_when_cut), analysis.bytes);
    }
    return text;
}

} // namespace huff::cli::explain
