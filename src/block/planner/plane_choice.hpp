// Detects fixed-size records, and chooses the filters for their planes.
#pragma once

#include "base/buffer.hpp"
#include "block/planes.hpp"
#include "block/planner/cost.hpp"
#include "block/planner/levels.hpp"

#include <vector>

namespace huff::detail {

/// A stride of 0 means no planes.
struct RecordLayout {
    PlaneFormat format;
    /// Records start at chunk offsets that leave this remainder by the stride.
    size_t phase = 0;

    friend bool operator==(const RecordLayout&, const RecordLayout&) = default;
};

struct Proposal {
    RecordLayout layout;
    Bits saving_per_kib; ///< Of what the window would cost unsplit, leaving runs aside.
};

/// The layouts that a sample says are worth having for `window`, the best first. The window is
/// at `offset` in its chunk. `stride` is as in Options.
std::vector<Proposal> propose_layouts(Bytes window, size_t offset, unsigned stride,
                                      const RecordLayout& previous, const Effort& effort);

/// Planes cut runs into pieces. Whether that could outweigh the proposal's saving, so that only a
/// trial can tell.
bool may_cost_more_in_runs(const Proposal& proposal, const RecordLayout& previous, Bytes window,
                           Buffer<>& scratch);

} // namespace huff::detail
