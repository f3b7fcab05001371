// Everything that `huff explain` knows about its input, from one pass in bounded memory.
#pragma once

#include <huff/info.hpp>
#include <huff/io.hpp>
#include <huff/stream.hpp>
#include <huff/tree.hpp>

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace huff::cli::explain {

/// A byte value that occurs in the input.
struct Symbol {
    std::uint8_t byte = 0;
    std::uint64_t count = 0;
    double share = 0;      ///< p: the count over the input's length.
    double ideal_bits = 0; ///< log2(1/p).
    std::string code;      ///< In '0' and '1'. Empty if no other byte value occurs.

    [[nodiscard]] std::uint64_t total_bits() const { return count * code.size(); }
};

/// The bytes that each of huff c's methods saves when it is added to those above it. Together they
/// lead from one tree's payload to the file.
struct Savings {
    /// Runs, and a tree per block. It pays for the trees and the framing, so it may be negative.
    std::int64_t runs_and_blocks = 0;
    std::int64_t planes = 0; ///< With predictions.
    std::int64_t matches = 0;
    std::int64_t columns_and_calls = 0; ///< They are joined, as no option turns on just one.
    std::int64_t far_copies = 0;
};

struct Analysis {
    static constexpr std::size_t max_head = 128;

    std::uint64_t bytes = 0;
    std::vector<std::uint8_t> head; ///< The input's first max_head bytes.
    ByteCounts counts{};
    std::vector<Symbol> symbols;        ///< Commonest first, ties by byte value.
    double entropy = 0;                 ///< In bits per byte.
    std::uint64_t payload_bits = 0;     ///< With one Huffman tree for the whole input.
    std::uint64_t compressed_bytes = 0; ///< The file that `huff c` writes.
    Savings saved;
    std::uint64_t bytes_in_columns = 0;
    std::vector<CutterUsage> cutters; ///< Those that cut these bytes, the most used first.
    TableShape table;                 ///< Describes the largest block of columns.
    std::uint64_t bytes_in_calls = 0; ///< The chunks in which the call filter found machine code.

    /// The code of a byte value that occurs.
    [[nodiscard]] const std::string& code_of(std::uint8_t byte) const;
    [[nodiscard]] double average_code_bits() const;
    /// Entropy over average code length: 1 when no code for single bytes could be shorter.
    [[nodiscard]] double efficiency() const;
    /// Bits per byte if every byte value that occurs had a code of the same length.
    [[nodiscard]] unsigned fixed_code_bits() const;
    [[nodiscard]] std::uint64_t fixed_length_bits() const { return bytes * fixed_code_bits(); }
    [[nodiscard]] std::uint64_t payload_bytes() const;
    [[nodiscard]] std::uint64_t column_count() const {
        return table.numbers + table.repeated_values + table.text;
    }
};

/// Reads `input` to its end.
[[nodiscard]] Analysis analyse(Source& input);

/// The whole bytes that hold this many bits.
[[nodiscard]] constexpr std::uint64_t bytes_for(std::uint64_t bits) {
    return (bits + 7) / 8;
}

} // namespace huff::cli::explain
