// A quick look for repeats, so that data without any is spared the search for matches.
#pragma once

#include "base/buffer.hpp"
#include "block/planner/window.hpp"

namespace huff::detail {

/// Shares are in 256ths. Up to this one, repeats may be chance, and save too little anyway.
inline constexpr unsigned negligible_share = 12;

/// In a short piece of `data` that `seed` picks: the share of the positions that start a string of
/// `length` bytes that has occurred earlier in the piece.
unsigned near_repeat_share(Bytes data, size_t seed, unsigned length, bool with_runs);

class RepeatProbe {
public:
    /// About what share of the window's positions start a string that has occurred before, and
    /// that is long enough to be worth a match. `cost` is what the window takes otherwise, if a
    /// transform has bid for it.
    unsigned repeated_share(Window& window, std::optional<Bits> cost);

    /// Forgets the windows so far.
    void reset() { hashes_ = {}; }

private:
    struct Anchors {
        size_t count;
        unsigned repeated_share;
    };
    Anchors look_at_anchors(const Window& window);

    std::span<uint32_t> hashes_; // Of the strings at earlier anchors.
    Buffer<uint32_t> hash_space_;
    unsigned length_ = 0;
    uint8_t wanted_mix_ = 0;
    /// How many anchors the last window had that got the full probe, and how many windows have
    /// since passed with no sign of repeats.
    size_t usual_anchors_ = 0;
    size_t quiet_windows_ = 0;
};

} // namespace huff::detail
