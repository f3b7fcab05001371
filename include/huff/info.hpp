// Facts about compressed data.
#pragma once

#include <huff/io.hpp>
#include <huff/options.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace huff {

/// How much of the data was coded in one way.
struct BlockUsage {
    /// "stored", "repeat", "serial", "pivot", "runs", "planes", "matches", "predicted", "columns",
    /// "calls" or "sorted"; later releases may add more. "far" stands for far copies, and counts
    /// each as a block.
    std::string_view kind;
    std::uint64_t blocks = 0;
    std::uint64_t original_bytes = 0;
    std::uint64_t compressed_bytes = 0;
};

/// What the columns of a block of text hold. Those with very few values are not counted.
struct TableShape {
    std::uint64_t original_bytes = 0; ///< Of the block.
    std::uint64_t numbers = 0;        ///< Dates and times included.
    std::uint64_t repeated_values = 0;
    std::uint64_t text = 0;
};

struct Info {
    std::uint64_t original_bytes = 0;
    std::uint64_t compressed_bytes = 0; ///< The whole input, zero padding included.
    std::uint64_t streams = 0;
    std::uint64_t chunks = 0;
    /// Filled by survey() alone: one entry per kind in use. Blocks inside other blocks count
    /// toward the outermost block, so the original bytes add up to the total.
    std::vector<BlockUsage> blocks;
    /// The largest window of any stream, or 0 if none may have far copies.
    std::uint64_t window = 0;
    /// Filled by survey() alone: how the bytes of the "calls" entry were coded once filtered.
    std::vector<BlockUsage> blocks_in_calls = {};
    /// Filled by survey() alone: the largest columns block of those in the two lists, or all zeros.
    TableShape table = {};
};

/// Reads the trailers. Decodes nothing, so damage inside a chunk goes unnoticed.
Info read_info(SeekableSource& in);

/// The same for input that cannot seek, which is read to its end.
Info read_info_sequential(Source& in);

/// Decodes and verifies everything, to learn how the blocks were coded.
Info survey(Source& in);
/// The same, with a limit other than default_window_limit.
Info survey_within(Source& in, std::uint64_t window_limit);

inline constexpr std::size_t magic_size = 4;

/// Whether `head`, the first magic_size bytes or more of a file, starts like a huff stream.
[[nodiscard]] bool has_magic(std::span<const std::byte> head) noexcept;

} // namespace huff
