// The search for very repetitive data, such as indented JSON.
//
// The usual search enters every position, which takes as long for a long match as for many short
// ones, and fills its tables with places from the middle of matches. This one enters only the
// places at which it looks, where a match has ended. Those are where the next long match will start
// too.
#pragma once

#include "base/buffer.hpp"
#include "kernels/matches/types.hpp"

namespace huff::detail {

class SkippingFinder {
public:
    /// Starts on a new sequence.
    void reset() { table_ = {}; }

    /// Appends matches for the bytes from `start` to `end`. `repeats` are known long ones.
    void find(Bytes sequence, size_t start, size_t end, std::span<const Match> repeats,
              ScratchVector<Match>& matches);

private:
    std::span<uint32_t> table_;
    Buffer<uint32_t> table_space_;
};

} // namespace huff::detail
