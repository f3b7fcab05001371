// Cuts data into blocks where its statistics change.
#pragma once

#include "base/buffer.hpp"
#include "block/cost.hpp"
#include "block/effort.hpp"

#include <functional>

namespace huff::detail {

struct CountedBlock {
    Bytes data;
    Histogram counts;
    /// If so, bytes may occur in `data` that have no count.
    bool sampled;
    /// The estimated size of its payload.
    Bits payload;
};

/// Starts with small segments, and keeps joining the two neighbours that gain most from sharing
/// a tree, until no two do.
class Splitter {
public:
    void split(Bytes data, const Effort& effort, const std::function<void(CountedBlock&)>& emit);

private:
    /// One or more segments, in a doubly linked list. A join leaves the second one unused.
    struct Candidate {
        CountedBlock block;
        Bits cost;
        Bits joined_cost; ///< Of this and the next together.
        Bits joined_payload;
        size_t previous;
        size_t next;
    };

    void count_segment(Bytes segment, unsigned subsampling, Candidate& candidate) const;
    void link_segments(Bytes data, const Splitting& splitting);
    void weigh_join(size_t index);
    void join(size_t index);
    void join_best_first();

    const Prices* prices_ = nullptr;
    unsigned subsampling_ = 1;
    std::span<Candidate> candidates_;
    /// What joining each candidate to the next would save. It is an array of its own, so that
    /// finding the largest is one short scan.
    std::span<int> gains_;
    Buffer<Candidate> candidate_space_;
    Buffer<int> gain_space_;
};

} // namespace huff::detail
