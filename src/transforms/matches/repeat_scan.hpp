// A quick scan for repeats, which runs over all data, whether or not the full search does.
//
// In each span of 256 bytes, the string with the greatest hash is its anchor (Schleimer,
// Wilkerson and Aiken call this winnowing). Every alphabet has anchors, and a string that repeats
// mostly has the same ones each time. So only anchors are looked up, and each hit is a real match.
// The long ones go into the full search, and the short ones tell how much that search would gain.
#pragma once

#include "base/buffer.hpp"
#include "block/cost.hpp"
#include "kernels/matches/types.hpp"

namespace huff::detail {

class RepeatScan {
public:
    /// Forgets the sequence.
    void reset() { table_ = {}; }

    /// The long repeats that overlap the bytes from `start` to `end`, in order. They may reach
    /// beyond either. `start` is never less than in the call before.
    std::span<const Match> repeats_in(Bytes sequence, size_t start, size_t end);

    /// What a full search would probably save on those bytes, which take `cost` as literals.
    /// Runs do not count unless `with_runs`.
    Bits expected_saving(Bytes sequence, size_t start, size_t end, Bits cost, bool with_runs);

private:
    void scan(Bytes sequence, size_t end);
    /// Enters `anchor`, and returns how far back the last one with that hash lies, or 0.
    uint32_t swap_entry(uint64_t hash, uint32_t anchor);

    std::span<uint32_t> table_; // An entry is an anchor's position, below 8 bits of its hash.
    Buffer<uint32_t> table_space_;
    unsigned index_bits_ = 0;
    size_t scanned_ = 0;
    size_t covered_ = 0; // The end of the last long repeat.
    ScratchVector<Match> repeats_;
    /// Anchors that only the short key has found. They are not measured until someone asks.
    ScratchVector<Match> short_hits_;
};

/// In a short piece of `data` that `seed` picks: the share, in 256ths, of the positions that start
/// a string of `length` bytes that has occurred earlier in the piece. This sees what anchors can
/// miss: a few strings that repeat very often, but of which none has a great hash.
unsigned near_repeat_share(Bytes data, size_t seed, unsigned length, bool with_runs);

} // namespace huff::detail
