#include "explain/analysis.hpp"

#include "io/discard.hpp"

#include <huff/stream.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

namespace huff::cli::explain {
namespace {

/// Counts the bytes on their way to the compressor, so that a pipe is read only once.
class CountingSource final : public Source {
public:
    CountingSource(Source& input, Analysis& analysis) : input_(input), analysis_(analysis) {}

    std::size_t read(std::span<std::byte> buffer) override {
        const auto bytes = buffer.first(input_.read(buffer));
        count_bytes(bytes, analysis_.counts);
        const std::size_t room = Analysis::max_head - analysis_.head.size();
        for (const std::byte byte : bytes.first(std::min(room, bytes.size()))) {
            analysis_.head.push_back(std::to_integer<std::uint8_t>(byte));
        }
        return bytes.size();
    }

private:
    Source& input_;
    Analysis& analysis_;
};

std::string binary_digits(Codeword word) {
    return word.length == 0 ? std::string() : fmt::format("{:0{}b}", word.bits, word.length);
}

std::vector<Symbol> list_symbols(const ByteCounts& counts, std::uint64_t total) {
    const Codebook codebook = build_codebook(counts);
    std::vector<Symbol> symbols;
    for (std::size_t byte = 0; byte < alphabet_size; ++byte) {
        if (counts[byte] > 0) {
            const auto count = static_cast<double>(counts[byte]);
            symbols.push_back({.byte = static_cast<std::uint8_t>(byte),
                               .count = counts[byte],
                               .share = count / static_cast<double>(total),
                               .ideal_bits = std::log2(static_cast<double>(total) / count),
                               .code = binary_digits(codebook[byte])});
        }
    }
    std::stable_sort(symbols.begin(), symbols.end(),
                     [](const Symbol& a, const Symbol& b) { return a.count > b.count; });
    return symbols;
}

} // namespace

const std::string& Analysis::code_of(std::uint8_t byte) const {
    return std::find_if(symbols.begin(), symbols.end(),
                        [byte](const Symbol& symbol) { return symbol.byte == byte; })
        ->code;
}

double Analysis::average_code_bits() const {
    return bytes == 0 ? 0 : static_cast<double>(payload_bits) / static_cast<double>(bytes);
}

double Analysis::efficiency() const {
    return payload_bits == 0 ? 1 : entropy / average_code_bits();
}

unsigned Analysis::fixed_code_bits() const {
    return symbols.empty() ? 0 : static_cast<unsigned>(std::bit_width(symbols.size() - 1));
}

std::uint64_t Analysis::payload_bytes() const {
    return bytes_for(payload_bits);
}

Analysis analyse(Source& input) {
    Analysis analysis;
    CountingSource counted(input, analysis);
    Discard nowhere;
    const Totals totals = compress(counted, nowhere, {.threads = 0});

    analysis.bytes = totals.original_bytes;
    analysis.compressed_bytes = totals.compressed_bytes;
    analysis.symbols = list_symbols(analysis.counts, analysis.bytes);
    for (const Symbol& symbol : analysis.symbols) {
        analysis.entropy += symbol.share * symbol.ideal_bits;
        analysis.payload_bits += symbol.total_bits();
    }
    return analysis;
}

} // namespace huff::cli::explain
