#include "stream/read/cited/allocator.hpp"

#include <new>

namespace huff::detail {

void Allocator::reset(uint64_t expected, size_t largest_allocation) {
    by_start_.clear();
    by_size_.clear();
    ring_.reset(expected, largest_allocation);
}

Allocator::Allocation Allocator::take(size_t size) {
    if (size == 0) {
        return {};
    }
    const std::lock_guard lock(mutex_);
    const auto best = by_size_.lower_bound({size, nullptr});
    if (best == by_size_.end()) {
        return {ring_.take_unused(size).data(), {this, size}};
    }
    const auto [free_size, start] = *best;
    remove_free(by_start_.find(start));
    if (free_size > size) {
        add_free(start + size, free_size - size);
    }
    return {start, {this, size}};
}

void Allocator::give_back(uint8_t* start, size_t size) noexcept {
    const std::lock_guard lock(mutex_);
    if (const auto after = by_start_.find(start + size); after != by_start_.end()) {
        size += after->second;
        remove_free(after);
    }
    if (const auto next = by_start_.lower_bound(start); next != by_start_.begin()) {
        if (const auto before = std::prev(next); before->first + before->second == start) {
            start = before->first;
            size += before->second;
            remove_free(before);
        }
    }
    try {
        add_free(start, size);
    } catch (const std::bad_alloc&) {
        by_start_.erase(start); // The stretch then lies idle until the next reset.
    }
}

void Allocator::add_free(uint8_t* start, size_t size) {
    by_start_.emplace(start, size);
    by_size_.emplace(size, start);
}

void Allocator::remove_free(Stretches::iterator stretch) {
    by_size_.erase({stretch->second, stretch->first});
    by_start_.erase(stretch);
}

} // namespace huff::detail
