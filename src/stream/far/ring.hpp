// The memory of a window: room for each chunk's own bytes in turn, reused when they are old enough.
#pragma once

#include "base/large_memory.hpp"

#include <vector>

namespace huff::detail {

/// Takes its memory a slab at a time, as the bytes come. No byte ever moves, so other threads may
/// read old allocations while new ones are handed out.
class Ring {
public:
    /// Starts afresh. From now on, the last `kept` bytes handed out stay intact, and no allocation
    /// may be larger than `largest_allocation`.
    void reset(uint64_t kept, size_t largest_allocation);

    /// Throws WindowMemoryError if there is no memory for it.
    MutableBytes take(size_t size);

    /// The same, but the ring grows where it would go round, so that all allocations stay intact.
    MutableBytes take_unused(size_t size);

private:
    void move_to_next_slab();

    uint64_t kept_ = 0;
    size_t largest_allocation_ = 0;
    std::vector<LargeMemory> slabs_;
    /// What the slabs hold at the least. The end of each may go unused, if an allocation does not
    /// fit.
    uint64_t capacity_ = 0;
    size_t next_slab_ = 0;
    MutableBytes room_;
};

} // namespace huff::detail
