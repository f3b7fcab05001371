#include "explain/notation.hpp"
#include "explain/verdict.hpp"
#include "explain/views.hpp"
#include "text/json.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace huff::cli::explain {
namespace {

std::string table_json(const Analysis& analysis) {
    if (analysis.bytes_in_columns == 0) {
        return "null";
    }
    const TableShape& table = analysis.table;
    std::vector<std::string> cutters;
    cutters.reserve(analysis.cutters.size());
    for (const auto& [name, bytes] : analysis.cutters) {
        cutters.push_back(fmt::format(R"({{"name":{},"bytes":{}}})", json_string(name), bytes));
    }
    return fmt::format(R"({{"bytes":{},"columns":{},"numbers":{},"repeated_values":{},"text":{},)"
                       R"("cutters":[{}]}})",
                       analysis.bytes_in_columns, analysis.column_count(), table.numbers,
                       table.repeated_values, table.text, fmt::join(cutters, ","));
}

} // namespace

std::string json_view(const Analysis& analysis) {
    // Scripts add up the three keys of saved_bytes, so `matches` is all that --no-matches gives up.
    const std::int64_t saved_by_matches =
        analysis.saved.matches + analysis.saved.columns_and_calls + analysis.saved.far_copies;
    std::vector<std::string> symbols;
    symbols.reserve(analysis.symbols.size());
    for (const Symbol& symbol : analysis.symbols) {
        symbols.push_back(fmt::format(R"({{"byte":{},"label":{},"count":{},"code":"{}"}})",
                                      symbol.byte, json_string(byte_label(symbol.byte)),
                                      symbol.count, symbol.code));
    }
    return fmt::format(R"({{"bytes":{},"entropy_bits_per_byte":{},"average_bits_per_byte":{},)"
                       R"("efficiency":{},"payload_bits":{},"fixed_length_bits":{},)"
                       R"("compressed_bytes":{},)"
                       R"("saved_bytes":{{"runs_and_blocks":{},"planes":{},"matches":{}}},)"
                       R"("within_matches":{{"columns_and_calls":{},"far_copies":{}}},)"
                       R"("table":{},"bytes_in_calls":{},)"
                       R"("verdict":{},"symbols":[{}]}})"
                       "\n",
                       analysis.bytes, analysis.entropy, analysis.average_code_bits(),
                       analysis.efficiency(), analysis.payload_bits, analysis.fixed_length_bits(),
                       analysis.compressed_bytes, analysis.saved.runs_and_blocks,
                       analysis.saved.planes, saved_by_matches, analysis.saved.columns_and_calls,
                       analysis.saved.far_copies, table_json(analysis), analysis.bytes_in_calls,
                       json_string(verdict(analysis)), fmt::join(symbols, ","));
}

} // namespace huff::cli::explain
