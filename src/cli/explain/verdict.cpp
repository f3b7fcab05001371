#include "explain/verdict.hpp"

#include "explain/notation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <optional>

namespace huff::cli::explain {
namespace {

/// A saving of less than this share of one tree's payload is too small to explain an input.
constexpr double least_notable_saving = 0.05;
/// A file that is this many times the payload owes its size to the framing.
constexpr double mostly_framing = 1.2;
/// A byte with a larger share than this deserves a code of less than one bit.
constexpr double share_of_one_bit = 0.5;
/// Below this efficiency, it matters that codes are whole bits.
constexpr double poor_efficiency = 0.9;

/// Whether the counts could have come from `values` equally likely byte values.
bool is_evenly_spread(const Analysis& analysis, std::size_t values) {
    constexpr double tolerance = 0.98;
    // By chance alone a sample is uneven, and its entropy falls short by about this much.
    const double sampling_shortfall = static_cast<double>(values - 1) /
                                      (2 * static_cast<double>(analysis.bytes) * std::numbers::ln2);
    return analysis.bytes >= values && analysis.entropy + sampling_shortfall >=
                                           tolerance * std::log2(static_cast<double>(values));
}

/// Names the method that saves the most, unless that is runs and blocks.
std::optional<std::string> best_method(const Analysis& analysis) {
    const Savings& saved = analysis.saved;
    // A later method can save only on what the earlier ones left. So far copies and columns are
    // first judged by their share of that, and only then are the savings compared.
    const auto shrinks_by_a_tenth = [](std::int64_t saving, std::int64_t size_after) {
        return 9 * saving > size_after;
    };
    const auto file = static_cast<std::int64_t>(analysis.compressed_bytes);
    const bool far_copies_save_a_third = 2 * saved.far_copies > file;
    if (far_copies_save_a_third) {
        return "The input repeats long stretches from far back; huff c's far copies store them "
               "once.";
    }
    const bool has_records = analysis.bytes_in_columns > analysis.bytes_in_calls;
    if (has_records && shrinks_by_a_tenth(saved.columns_and_calls, file + saved.far_copies)) {
        return "The input is made of records, whose fields one tree mixes up; huff c codes each "
               "column by itself.";
    }
    const std::int64_t most = std::max({saved.runs_and_blocks, saved.planes, saved.matches,
                                        saved.columns_and_calls, saved.far_copies});
    if (most == saved.runs_and_blocks) {
        return std::nullopt;
    }
    if (most == saved.planes || (most == saved.columns_and_calls && has_records)) {
        return fmt::format(
            "The input is numbers or records, which one tree mixes up; huff c's {} follow them.",
            most == saved.planes ? "planes and predictions" : "columns");
    }
    if (most == saved.columns_and_calls && analysis.bytes_in_calls > 0) {
        return "The input is machine code, whose calls repeat their targets; huff c's call filter "
               "shows that.";
    }
    return "The input repeats whole strings, which one tree cannot use; huff c's matches do.";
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
    const bool beats_one_tree = file < (1 - least_notable_saving) * payload;
    const Symbol& commonest = analysis.symbols.front();

    if (!beats_one_tree && is_evenly_spread(analysis, alphabet_size)) {
        return "Byte by byte this is close to random: already compressed or encrypted, most "
               "likely.";
    }
    if (file > mostly_framing * payload) {
        return "The input is too short: the header, tree and checksum eat much or all of the "
               "saving.";
    }
    if (const auto method = beats_one_tree ? best_method(analysis) : std::nullopt) {
        return *method;
    }
    if (commonest.share > share_of_one_bit && analysis.efficiency() < poor_efficiency) {
        return fmt::format("{} is {} of the input, but no code is shorter than one bit{}.",
                           byte_label(commonest.byte), percent(commonest.count, analysis.bytes),
                           beats_one_tree ? "; huff c gets under that where the byte comes in runs"
                                          : "");
    }
    if (beats_one_tree) {
        return "One tree fits badly, as the data has sections or runs; huff c follows "
               "them and does better.";
    }
    // In a short input, the headers can hide a real saving.
    const double saved_by_methods =
        payload - static_cast<double>(analysis.saved.runs_and_blocks) - file;
    if (saved_by_methods > least_notable_saving * payload) {
        return "The input has patterns that huff c uses, but is so short that the headers eat the "
               "saving.";
    }
    if (is_evenly_spread(analysis, analysis.symbols.size())) {
        return fmt::format("The {} byte values are about equally common: the saving comes from "
                           "the {} that never occur.",
                           analysis.symbols.size(), alphabet_size - analysis.symbols.size());
    }
    return "The byte frequencies are the limit for huff c: its other methods add little or "
           "nothing.";
}

} // namespace huff::cli::explain
