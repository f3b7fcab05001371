// Settings shared by every call.
#pragma once

#include <cstdint>
#include <limits>

namespace huff {

/// From 1, the fastest, to 10, the smallest. Write Level{6} for one that has no name.
enum class Level {
    fast = 1,   ///< Huffman coding alone: one tree per fixed block, and no search.
    normal = 3, ///< Matches, runs, planes and predictions, chosen by cheap estimates.
    best = 9,   ///< A thorough search; never larger than `normal`.
    max = 10,   ///< Size first: adds block sorting and chunks of 16 MiB, and decodes more slowly.
};

inline constexpr unsigned max_stride = 256;
inline constexpr std::uint64_t unlimited = std::numeric_limits<std::uint64_t>::max();

/// The highest format version that this library reads and writes.
inline constexpr unsigned newest_format = 3;

inline constexpr std::uint64_t default_window = std::uint64_t{64} << 20;
inline constexpr std::uint64_t default_window_limit = std::uint64_t{128} << 20;
inline constexpr std::uint64_t max_window = std::uint64_t{2} << 30;

struct Options {
    /// Compression only.
    Level level = Level::normal;
    /// At most this many threads, the caller's included; 0 means one per usable core.
    /// The output never depends on it, and an input of one chunk (1 MiB, or 16 MiB at
    /// Level::max) starts none.
    unsigned threads = 1;
    /// Compression only: the record size for byte planes and predictions, 2 to max_stride.
    /// 0 detects it, and 1 turns them off.
    unsigned stride = 0;
    /// Decompression only: fail with ErrorCode::output_limit rather than produce more bytes.
    /// A Sink receives exactly this many bytes first.
    std::uint64_t max_output = unlimited;
    /// Compression only: whether to look for repeated strings. Level::fast never does.
    bool matches = true;
    /// Compression only: write only what the release of this format reads, from 1 to
    /// newest_format. 0 is the newest. Level::max needs format 3.
    unsigned format = 0;
    /// Compression only: how many bytes of earlier chunks far copies can draw on, up to max_window.
    /// 0 turns them off, as do levels 1 and 2, formats 1 and 2, and `matches` = false.
    std::uint64_t window = default_window;
    /// Decompression only: fail with ErrorCode::window_limit on a stream with a larger window,
    /// which is about the memory that decoding it can take.
    std::uint64_t window_limit = default_window_limit;
    /// Compression only: the size of an array's items, or 0. Unlike `stride`, it is only tried
    /// beside the record sizes that are detected, so the items may form larger records.
    unsigned item_size = 0;
    /// For decompress() and Decoder: stop at the end of the first stream, and read no byte of the
    /// Source after it. Anything may follow.
    bool stop_at_end = false;
};

} // namespace huff
