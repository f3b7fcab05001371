#include "explain/notation.hpp"
#include "explain/verdict.hpp"
#include "explain/views.hpp"
#include "ui/json.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace huff::cli::explain {

std::string json_view(const Analysis& analysis) {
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
                       R"("verdict":{},"symbols":[{}]}})"
                       "\n",
                       analysis.bytes, analysis.entropy, analysis.average_code_bits(),
                       analysis.efficiency(), analysis.payload_bits, analysis.fixed_length_bits(),
                       analysis.compressed_bytes, analysis.saved.runs_and_blocks,
                       analysis.saved.planes, analysis.saved.matches,
                       json_string(verdict(analysis)), fmt::join(symbols, ","));
}

} // namespace huff::cli::explain
