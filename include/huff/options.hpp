// Settings shared by every call.
#pragma once

#include <cstdint>
#include <limits>

namespace huff {

/// From 1, the fastest, to 9, the smallest. Write Level{6} for one that has no name.
enum class Level {
    fast = 1,   ///< Huffman coding alone: one tree per fixed block, and no search.
    normal = 3, ///< Matches, runs, planes and predictions, chosen by cheap estimates.
    best = 9,   ///< A thorough search; never larger than `normal`.
};

inline constexpr unsigned max_stride = 256;
inline constexpr std::uint64_t unlimited = std::numeric_limits<std::uint64_t>::max();

struct Options {
    /// Compression only.
    Level level = Level::normal;
    /// At most this many threads, the caller's included; 0 means one per usable core.
    /// The output never depends on it, and an input of one chunk (1 MiB) starts none.
    unsigned threads = 1;
    /// Compression only: the record size for byte planes and predictions, 2 to max_stride.
    /// 0 detects it, and 1 turns them off.
    unsigned stride = 0;
    /// Decompression only: fail with ErrorCode::output_limit rather than produce more bytes.
    /// A Sink receives exactly this many bytes first.
    std::uint64_t max_output = unlimited;
    /// Compression only: whether to look for repeated strings. Level::fast never does.
    bool matches = true;
};

} // namespace huff
