#include "explain/verdict.hpp"

#include "explain/notation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

namespace huff::cli::explain {
namespace {

/// Whether the counts could have come from `values` equally likely byte values.
bool is_evenly_spread(const Analysis& analysis, std::size_t values) {
    constexpr double tolerance = 0.98;
    // By chance alone a sample is uneven, and its entropy falls short by about this much.
    const double sampling_shortfall = static_cast<double>(values - 1) /
                                      (2 * static_cast<double>(analysis.bytes) * std::numbers::ln2);
    return analysis.bytes >= values && analysis.entropy + sampling_shortfall >=
                                           tolerance * std::log2(static_cast<double>(values));
}

} // namespace

std::string verdict(const Analysis& analysis) {
    if (analysis.symbols.empty()) {
        return "The input is empty: there is nothing to code.";
    }
    if (analysis.symbols.size() == 1) {
        return "Only one byte value occurs, so it needs no bits: the byte and the length say it "
               "all.";
    }

    const auto file = static_cast<double>(analysis.compressed_bytes);
    const auto payload = static_cast<double>(analysis.payload_bytes());
    const bool beats_one_tree = file < 0.95 * payload;
    const Symbol& commonest = analysis.symbols.front();

    if (!beats_one_tree && is_evenly_spread(analysis, alphabet_size)) {
        return "Byte by byte this is close to random: already compressed or encrypted, most "
               "likely.";
    }
    if (file > 1.2 * payload) {
        return "The input is too short: the header, tree and checksum eat much or all of the "
               "saving.";
    }
    const Savings& saved = analysis.saved;
    if (beats_one_tree && saved.matches > std::max(saved.runs_and_blocks, saved.planes)) {
        return "The input repeats whole strings, which one tree cannot use; huff c's matches do.";
    }
    if (beats_one_tree && saved.planes > saved.runs_and_blocks) {
        return "The input is numbers or records, which one tree mixes up; huff c's planes and "
               "predictions follow them.";
    }
    if (commonest.share > 0.5 && analysis.efficiency() < 0.9) {
        return fmt::format("{} is {} of the input, but no code is shorter than one bit{}.",
                           byte_label(commonest.byte), percent(commonest.count, analysis.bytes),
                           beats_one_tree ? "; huff c gets under that where the byte comes in runs"
                                          : "");
    }
    if (beats_one_tree) {
        return "One tree fits badly, as the data has sections or runs; huff c follows "
               "them and does better.";
    }
    if (is_evenly_spread(analysis, analysis.symbols.size())) {
        return fmt::format("The {} byte values are about equally common: the saving comes from "
                           "the {} that never occur.",
                           analysis.symbols.size(), alphabet_size - analysis.symbols.size());
    }
    return "The byte frequencies are the limit: runs, planes and matches add little or nothing.";
}

} // namespace huff::cli::explain
