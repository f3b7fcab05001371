// A quick look for repeats, so that data without any is spared the search for matches.
#pragma once

#include "base/buffer.hpp"
#include "block/planner/window.hpp"

namespace huff::detail {

/// In a short piece of `data` that `seed` picks: how many 256ths of the positions start a string of
/// `length` bytes that has occurred earlier in the piece.
unsigned near_repeat_share(Bytes data, size_t seed, unsigned length);

class RepeatProbe {
public:
    /// Forgets the windows so far.
    void reset() { anchors_ = {}; }

    /// About how many 256ths of the window's positions start a string that has occurred before,
    /// and that is long enough to be worth a match if the window would otherwise take `cost`.
    unsigned repeated_share(const Window& window, Bits cost);

private:
    unsigned share_at_anchors(Bytes window, unsigned length);

    std::span<uint32_t> anchors_; // The hashes of the strings at earlier anchors.
    Buffer<uint32_t> anchor_space_;
};

} // namespace huff::detail
