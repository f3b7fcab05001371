// Megabytes of memory that are filled once and then read at random.
#pragma once

#include "base/buffer.hpp"

namespace huff::detail {

/// Asks for huge pages where the system has them: the first touch of each small page would cost
/// about as much as decoding its bytes. Memory that is never touched costs nothing.
class LargeMemory {
public:
    /// Up to this size it comes from the heap, which can pass it from one call to the next. More is
    /// mapped apart, or it would push the small, busy buffers off the heap's ready pages.
    static constexpr size_t most_from_heap = 4096 * kib;

    LargeMemory() = default;
    explicit LargeMemory(size_t size);

    /// Their values are unspecified at first.
    [[nodiscard]] MutableBytes bytes() const { return bytes_; }

private:
    struct Unmap {
        size_t size;
        void operator()(uint8_t* start) const;
    };

    MutableBytes allocate(size_t size, bool from_heap);

    Buffer<> allocation_;
    std::unique_ptr<uint8_t, Unmap> mapping_{nullptr, Unmap{0}};
    MutableBytes bytes_;
};

} // namespace huff::detail
