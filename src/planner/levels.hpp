// All that differs between levels. levels.cpp has the table.
#pragma once

#include "block/effort.hpp"

#include <huff/options.hpp>

namespace huff::detail {

/// The fewest anchors with which a chunk is searched for far copies. Any level uses dense ones for
/// as long as it finds copies. See stream/far/anchors.hpp.
enum class FarSearch { sampled, sparse, dense };

/// Estimates can mislead, and the optimal parser's prices can settle on a poor path. So the levels
/// that use it also encode a chunk at lower levels, and keep the smallest result.
struct Rival {
    Level level;
    /// The slow rivals double the time. They win by more than a trifle only on binary data that
    /// takes under two bits for each byte, where one choice changes the cost of all that follow.
    bool is_slow = false;
};

struct LevelSettings {
    Effort effort;
    std::span<const Rival> rivals = {};
    FarSearch far_search = FarSearch::sampled;
    size_t chunk_capacity = usual_sequence_size;
    /// The most that a thread is expected to need, besides the window. It is well above one
    /// thread's share of the peaks in docs/performance.md.
    size_t thread_memory = 32 * kib * kib;
};

/// Level{} is not a level's number, but stands for the fastest.
constexpr bool is_level(Level level) {
    return level >= Level{} && level <= Level::max;
}

const LevelSettings& settings_of(Level level);

inline const Effort& effort_of(Level level) {
    return settings_of(level).effort;
}

/// The oldest format version that has all the transforms which `options` ask for.
unsigned format_version_wanted(const Options& options);

/// The transforms that the level has, less those that the other options rule out.
KindSet transforms_for(const Options& options);

/// The oldest format version that has everything the encoder may write with `options`.
unsigned format_version_for(const Options& options);

} // namespace huff::detail
