// A second decoder, written from docs/format.md alone to show that the page is enough.
//
// It shares no code with the library, works bit by bit, and is safe on any input. It sets no
// limit on its output, which may be 400,000 times the input.
#pragma once

#include <cstddef>
#include <cstdint>
#include <set>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

namespace huff::reference {

using Bytes = std::vector<std::uint8_t>;
using View = std::span<const std::uint8_t>;

/// The specification's `C`.
inline constexpr std::size_t chunk_capacity = std::size_t{1} << 20;
inline constexpr std::size_t largest_capacity = 16 * chunk_capacity;

inline constexpr unsigned newest_version = 3;

/// The rows of the specification's "Errors" table.
enum class Fault { empty_input, not_huff, newer_format, truncated, trailing_data, damaged };

/// what() is the rule that the input breaks.
class Invalid : public std::runtime_error {
public:
    Invalid(Fault fault, const std::string& rule) : std::runtime_error(rule), fault_(fault) {}

    [[nodiscard]] Fault fault() const noexcept { return fault_; }

private:
    Fault fault_;
};

/// The parts of the format that some input used, by the names in all_features().
using Features = std::set<std::string_view>;

inline Features all_features() {
    return {// Files and streams.
            "several-streams", "zero-padding", "short", "indexed", "single-tree", "stored-chunk",
            "several-chunks", "version-1", "version-2", "version-3", "large-chunks",
            "flushed-short", "flushed-indexed",
            // Far copies.
            "far-copies", "no-own-bytes", "stored-own-bytes", "coded-own-bytes", "coded-field",
            "source-with-copies", "32-citations", "edge-of-window",
            // Block kinds.
            "stored", "repeat", "serial", "serial-same-tree", "pivot", "pivot-same-tree", "runs",
            "planes", "matches", "predicted", "columns", "calls", "sorted",
            // Nesting.
            "runs-in-planes", "runs-in-predicted", "runs-in-matches", "matches-in-planes",
            "matches-in-predicted", "matches-in-runs", "six-transforms", "whole-budget",
            // Trees and payloads.
            "32-bit-code", "256-byte-group", "several-slices",
            // Runs and planes.
            "gap-escape", "length-escape", "no-filter", "byte-delta", "word-delta", "rotate",
            "wide-stride",
            // Matches, with each recent offset's code and each `b`.
            "overlap", "match-in-earlier-block", "match-count-escape", "match-length-escape",
            "recent-0", "recent-1", "recent-2", "recent-3", "recent-4", "recent-5", "recent-6",
            "recent-7", "low-bits-0", "low-bits-1", "low-bits-2", "low-bits-3", "wide-offset",
            // Predicted blocks, with each word form and each `D`.
            "relative", "linear", "several-frames", "word-1", "word-2", "word-3", "word-4",
            "word-8", "word-130", "word-131", "word-132", "word-136", "distances-0", "distances-1",
            "distances-2", "distances-3",
            // Columns, with each stage, and each mode of numbers and of dictionaries.
            "high-bytes", "lines", "sized-text", "dictionary", "decimal", "pattern", "pair",
            "deepest-stage", "number-base", "number-distance", "number-reference",
            "number-passed-on", "key-none", "key-previous", "key-other", "id-by-place", "id-by-age",
            // Calls and sorted blocks.
            "x86-64", "arm64", "several-pieces", "several-contexts", "long-runs"};
}

/// The content of a whole file. Throws Invalid.
Bytes decode(View file);

/// The same, adding to `used`.
Bytes decode(View file, Features& used);

/// The `size` bytes, at most chunk_capacity, of a coded chunk's body: a sequence of blocks that
/// starts with no tree, in the newest version. It need not be shorter than `size`. Throws Invalid.
Bytes decode_body(View body, std::size_t size);

} // namespace huff::reference
