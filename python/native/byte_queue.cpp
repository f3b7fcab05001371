#include "byte_queue.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

namespace huff::python {
namespace {

/// A read of up to this size gets all its room at once. A larger one may well ask for more than
/// there is, so its room doubles as the bytes come.
constexpr std::size_t max_room_at_once = std::size_t{16} << 20;

} // namespace

std::span<const std::byte> ByteQueue::waiting() const {
    return storage_ ? content(storage_).subspan(start_, size()) : std::span<std::byte>();
}

std::span<std::byte> ByteQueue::room(std::size_t wanted) {
    check_nothing_is_lost();
    if (start_ > 0) {
        std::memmove(content(storage_).data(), waiting().data(), size());
        end_ -= std::exchange(start_, 0);
    }
    const std::size_t goal = std::max({wanted, usual_size, end_ + 1});
    const std::size_t capacity = storage_ ? content(storage_).size() : 0;
    if (goal <= max_room_at_once && goal != capacity) {
        resize_storage(goal);
    } else if (end_ == capacity) {
        resize_storage(std::clamp(2 * capacity, usual_size, goal));
    }
    return content(storage_).first(std::min(goal, content(storage_).size())).subspan(end_);
}

Object ByteQueue::take(std::size_t most) {
    check_nothing_is_lost();
    if (start_ == 0 && end_ <= most && end_ > usual_size) {
        resize_storage(end_);
        end_ = 0;
        return std::move(storage_);
    }
    const std::size_t count = std::min(most, size());
    Object bytes = to_bytes(waiting().first(count));
    start_ += count;
    return bytes;
}

bool ByteQueue::try_skip(std::int64_t distance) {
    const bool is_here = !has_lost_bytes_ && distance >= -static_cast<std::int64_t>(start_) &&
                         distance <= static_cast<std::int64_t>(size());
    if (is_here) {
        start_ += static_cast<std::size_t>(distance);
    }
    return is_here;
}

void ByteQueue::drop_waiting() {
    check_nothing_is_lost();
    clear();
}

void ByteQueue::refill(std::span<const std::byte> bytes) {
    if (!bytes.empty()) {
        has_lost_bytes_ = true;
        storage_ = uninitialised_bytes(bytes.size());
        std::ranges::copy(bytes, content(storage_).begin());
        end_ = bytes.size();
        has_lost_bytes_ = false;
    }
}

void ByteQueue::resize_storage(std::size_t capacity) {
    if (!storage_) {
        storage_ = uninitialised_bytes(capacity);
        return;
    }
    // Python frees the bytes if it cannot resize them.
    has_lost_bytes_ = true;
    const std::size_t end = std::exchange(end_, 0);
    storage_ = resized(std::move(storage_), capacity);
    end_ = end;
    has_lost_bytes_ = false;
}

void ByteQueue::check_nothing_is_lost() const {
    if (has_lost_bytes_) {
        raise(PyExc_OSError, "an earlier read ran out of memory, and lost its place");
    }
}

} // namespace huff::python
