// Decoded bytes that wait to be returned.
//
// A call gathers all that it needs here before it takes any, so one that fails half-way loses
// nothing. They lie in an object of the type bytes, which a large read gets without a copy.
#pragma once

#include "interpreter.hpp"

namespace huff::python {

class ByteQueue {
public:
    /// Small reads are served from this many bytes, which are decoded ahead.
    static constexpr std::size_t usual_size = std::size_t{64} << 10;

    [[nodiscard]] std::span<const std::byte> waiting() const;
    [[nodiscard]] std::size_t size() const { return end_ - start_; }

    /// Space to fill, for a caller that wants size() to reach `wanted`. It is never empty.
    std::span<std::byte> room(std::size_t wanted);
    /// Says that the front of room() has been filled.
    void add(std::size_t size) { end_ += size; }

    /// Removes and returns the first `most` bytes, or all.
    Object take(std::size_t most);

    /// Moves the start, backward too while the bytes that were taken are still here.
    bool try_skip(std::int64_t distance);
    void drop_waiting();
    /// Puts bytes into an empty queue.
    void refill(std::span<const std::byte> bytes);
    /// Starts afresh, for bytes from another place.
    void clear() { *this = {}; }

private:
    void resize_storage(std::size_t capacity);
    void check_nothing_is_lost() const;

    Object storage_;
    std::size_t start_ = 0;
    std::size_t end_ = 0;
    bool has_lost_bytes_ = false; // For lack of memory. Going on would skip them unnoticed.
};

} // namespace huff::python
