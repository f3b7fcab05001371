#include "explain/columns.hpp"
#include "explain/notation.hpp"
#include "explain/views.hpp"
#include "text/counts.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace huff::cli::explain {
namespace {

std::string list_savings(const Savings& saved, const Style& style) {
    using Kind = Column::Kind;
    return align_columns(
        {{"what huff c adds to one tree", Kind::text}, {"bytes saved", Kind::number}},
        {{"runs and blocks, less headers", std::to_string(saved.runs_and_blocks)},
         {"then planes and predictions", std::to_string(saved.planes)},
         {"then matches", std::to_string(saved.matches)},
         {"then columns and the call filter", std::to_string(saved.columns_and_calls)},
         {"then far copies", std::to_string(saved.far_copies)}},
        style);
}

std::string describe_columns(const TableShape& table) {
    std::vector<std::string> kinds;
    for (const auto& [count, content] :
         {std::pair{table.numbers, "numbers"}, std::pair{table.repeated_values, "repeated values"},
          std::pair{table.text, "text"}}) {
        if (count > 0) {
            kinds.push_back(fmt::format("{} of {}", count, content));
        }
    }
    return fmt::format("{}", fmt::join(kinds, ", "));
}

std::string name_cutters(const Analysis& analysis) {
    if (analysis.cutters.size() == 1) {
        return fmt::format("The cutter that won: {}.\n", analysis.cutters[0].name);
    }
    std::vector<std::string> shares;
    shares.reserve(analysis.cutters.size());
    for (const auto& [name, bytes] : analysis.cutters) {
        shares.push_back(fmt::format("{} ({})", name, percent(bytes, analysis.bytes)));
    }
    return fmt::format("The cutters that won: {}.\n", fmt::join(shares, ", "));
}

std::string list_findings(const Analysis& analysis) {
    std::string text;
    if (analysis.bytes_in_columns > 0) {
        text += fmt::format("huff c cuts {} of the input into columns. The largest block is\n"
                            "a table of {}: {}.\n",
                            percent(analysis.bytes_in_columns, analysis.bytes),
                            format_count(analysis.column_count(), "column"),
                            describe_columns(analysis.table));
        text += name_cutters(analysis);
    }
    if (analysis.bytes_in_calls > 0) {
        text += "huff c finds machine code, and filters its calls.\n";
    }
    return text.empty() ? text : '\n' + text;
}

} // namespace

std::string summary_view(const Analysis& analysis, const Style& style) {
    std::string text =
        fmt::format("entropy              {:.3f} bits per byte\n"
                    "average code length  {:.3f} bits per byte\n"
                    "efficiency           {:.1f}%\n\n",
                    analysis.entropy, analysis.average_code_bits(), 100 * analysis.efficiency());

    const auto size_row = [&](const std::string& name, std::uint64_t bits) {
        return Row{name, std::to_string(bits), std::to_string(bytes_for(bits)),
                   analysis.bytes == 0 ? "-" : percent(bytes_for(bits), analysis.bytes)};
    };
    using Kind = Column::Kind;
    return text +
           align_columns({{"size", Kind::text},
                          {"bits", Kind::number},
                          {"bytes", Kind::number},
                          {"of input", Kind::number}},
                         {size_row("8-bit bytes", 8 * analysis.bytes),
                          size_row(fmt::format("fixed-length code ({})",
                                               format_count(analysis.fixed_code_bits(), "bit")),
                                   analysis.fixed_length_bits()),
                          size_row("Huffman payload", analysis.payload_bits),
                          size_row("file from huff c", 8 * analysis.compressed_bytes)},
                         style) +
           '\n' + list_savings(analysis.saved, style) + list_findings(analysis);
}

} // namespace huff::cli::explain
