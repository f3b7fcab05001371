#include "explain/analysis.hpp"

#include "io/discard.hpp"

#include <huff/stream.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

namespace huff::cli::explain {
namespace {

/// Small enough to stay in the cache while each encoder takes its copy.
constexpr std::size_t read_size = std::size_t{1} << 17;

void tally(std::span<const std::byte> bytes, Analysis& analysis) {
    analysis.bytes += bytes.size();
    count_bytes(bytes, analysis.counts);
    const std::size_t room = Analysis::max_head - analysis.head.size();
    for (const std::byte byte : bytes.first(std::min(room, bytes.size()))) {
        analysis.head.push_back(std::to_integer<std::uint8_t>(byte));
    }
}

std::int64_t saving(std::uint64_t before, std::uint64_t after) {
    return static_cast<std::int64_t>(before) - static_cast<std::int64_t>(after);
}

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
    // All three encoders are fed together, so that a pipe is read only once.
    Discard nowhere;
    Encoder with_runs(nowhere, {.threads = 0, .stride = 1, .matches = false});
    Encoder with_planes(nowhere, {.threads = 0, .matches = false});
    Encoder with_matches(nowhere, {.threads = 0});
    std::vector<std::byte> buffer(read_size);
    while (const std::size_t size = input.read(buffer)) {
        const auto bytes = std::span(buffer).first(size);
        tally(bytes, analysis);
        for (Encoder* const encoder : {&with_runs, &with_planes, &with_matches}) {
            encoder->write(bytes);
        }
    }

    analysis.symbols = list_symbols(analysis.counts, analysis.bytes);
    for (const Symbol& symbol : analysis.symbols) {
        analysis.entropy += symbol.share * symbol.ideal_bits;
        analysis.payload_bits += symbol.total_bits();
    }

    const std::uint64_t after_runs = with_runs.finish().compressed_bytes;
    const std::uint64_t after_planes = with_planes.finish().compressed_bytes;
    analysis.compressed_bytes = with_matches.finish().compressed_bytes;
    analysis.saved = {.runs_and_blocks = saving(analysis.payload_bytes(), after_runs),
                      .planes = saving(after_runs, after_planes),
                      .matches = saving(after_planes, analysis.compressed_bytes)};
    return analysis;
}

} // namespace huff::cli::explain
