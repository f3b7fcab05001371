// The decoder's memory for own bytes, which it gives back in any order.
//
// The first touch of fresh memory can cost more than decoding its bytes. So what no later chunk
// cites is used again at once, where a ring would go on through a whole window of fresh memory.
#pragma once

#include "stream/far/ring.hpp"

#include <map>
#include <mutex>
#include <set>

namespace huff::detail {

/// Hands out the smallest free stretch that fits, and joins neighbours when they come back.
class Allocator {
public:
    struct GiveBack {
        Allocator* allocator;
        size_t size;
        void operator()(uint8_t* start) const noexcept { allocator->give_back(start, size); }
    };
    /// Any thread may drop it, as long as the allocator exists.
    using Allocation = std::unique_ptr<uint8_t, GiveBack>;

    /// It draws on the ring's memory, so that a context keeps one window for both directions.
    explicit Allocator(Ring& ring) : ring_(ring) {}

    /// Starts afresh, once no allocation is in use. `expected` is the most that should be at one
    /// time.
    void reset(uint64_t expected, size_t largest_allocation);

    /// Throws WindowMemoryError if there is no memory for it.
    Allocation take(size_t size);

private:
    using Stretches = std::map<uint8_t*, size_t>;

    void give_back(uint8_t* start, size_t size) noexcept;
    void add_free(uint8_t* start, size_t size);
    void remove_free(Stretches::iterator stretch);

    Ring& ring_;
    std::mutex mutex_;
    Stretches by_start_;
    std::set<std::pair<size_t, uint8_t*>> by_size_;
};

inline MutableBytes bytes_of(const Allocator::Allocation& allocation) {
    return {allocation.get(), allocation ? allocation.get_deleter().size : 0};
}

} // namespace huff::detail
