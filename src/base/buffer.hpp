// Scratch memory that is reused and never zero-filled.
#pragma once

#include "base/bytes.hpp"

#include <array>
#include <memory>

#if __has_include(<sanitizer/asan_interface.h>)
#include <sanitizer/asan_interface.h>
#endif

namespace huff::detail {

/// Tells AddressSanitizer, if it is on, whether touching this memory is a fault.
inline void set_usable([[maybe_unused]] const void* start, [[maybe_unused]] size_t size,
                       [[maybe_unused]] bool usable) {
#if defined(ASAN_POISON_MEMORY_REGION)
    ASAN_POISON_MEMORY_REGION(start, usable ? 0 : size);
    ASAN_UNPOISON_MEMORY_REGION(start, usable ? size : 0);
#endif
}

template <class Element = uint8_t>
class Buffer {
public:
    /// `size` elements of unspecified value. Invalidates what earlier calls returned.
    std::span<Element> get(size_t size) {
        if (size > capacity_) {
            capacity_ = 0;
            elements_.reset(); // First, so that the old and new never add up.
            elements_ = std::make_unique_for_overwrite<Element[]>(size);
            capacity_ = size;
        }
        set_usable(elements_.get(), size * sizeof(Element), true);
        set_usable(elements_.get() + size, (capacity_ - size) * sizeof(Element), false);
        return {elements_.get(), size};
    }

private:
    std::unique_ptr<Element[]> elements_;
    size_t capacity_ = 0;
};

/// Several areas from one buffer, each starting a cache line. The gaps between them let
/// AddressSanitizer see an overshoot from one into the next.
template <class... Sizes>
std::array<MutableBytes, sizeof...(Sizes)> carve(Buffer<>& buffer, Sizes... sizes) {
    constexpr size_t cache_line = 64;
    const MutableBytes all = buffer.get(((sizes + 2 * cache_line) + ...));
    set_usable(all.data(), all.size(), false);
    uint8_t* next = all.data();
    const auto take = [&next](size_t size) {
        next += (0 - reinterpret_cast<std::uintptr_t>(next)) % cache_line;
        const MutableBytes area(next, size);
        set_usable(next, size, true);
        next += size + cache_line;
        return area;
    };
    return {take(sizes)...};
}

} // namespace huff::detail
