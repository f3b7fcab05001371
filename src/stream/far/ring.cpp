#include "stream/far/ring.hpp"

#include <huff/huff.hpp>

#include <algorithm>

namespace huff::detail {
namespace {

/// Besides the first, at most one part in this many of a slab goes unused.
constexpr size_t allocations_per_slab = 64;

} // namespace

void Ring::reset(uint64_t kept, size_t largest_allocation) {
    kept = std::max<uint64_t>(kept, largest_allocation);
    if (largest_allocation != largest_allocation_ || capacity_ > 2 * kept) {
        slabs_.clear();
        capacity_ = 0;
    }
    kept_ = kept;
    largest_allocation_ = largest_allocation;
    next_slab_ = 0;
    room_ = {};
}

MutableBytes Ring::take(size_t size) {
    assert(size <= largest_allocation_);
    if (size > room_.size()) {
        move_to_next_slab();
    }
    const MutableBytes allocation = room_.first(size);
    room_ = room_.subspan(size);
    return allocation;
}

MutableBytes Ring::take_unused(size_t size) {
    if (size > room_.size() && next_slab_ == slabs_.size()) {
        kept_ = std::max(kept_, capacity_ + 3 * largest_allocation_);
    }
    return take(size);
}

void Ring::move_to_next_slab() {
    if (next_slab_ == slabs_.size() && capacity_ < kept_) {
        // A small first slab is all that a file of a few chunks needs.
        const size_t size = slabs_.empty() && largest_allocation_ < LargeMemory::most_from_heap
                                ? LargeMemory::most_from_heap
                                : allocations_per_slab * largest_allocation_;
        const auto usable =
            static_cast<size_t>(std::min<uint64_t>(kept_ - capacity_, size - largest_allocation_));
        // Past a control group's limit, allocating succeeds and the process is killed later.
        if (slabs_.size() > 1 &&
            capacity_ + usable + (slabs_.size() + 2) * largest_allocation_ > usable_memory()) {
            throw WindowMemoryError();
        }
        try {
            slabs_.emplace_back(usable + largest_allocation_);
        } catch (const std::bad_alloc&) {
            throw WindowMemoryError();
        }
        capacity_ += usable;
    }
    next_slab_ %= slabs_.size();
    room_ = slabs_[next_slab_++].bytes();
}

} // namespace huff::detail
