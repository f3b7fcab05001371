// Scratch memory that is reused and never zero-filled.
#pragma once

#include "base/bytes.hpp"
#include "base/spare_memory.hpp"

#include <array>
#include <memory>
#include <new>
#include <type_traits>
#include <vector>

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

template <class Element>
struct ScratchAllocator {
    using value_type = Element;

    ScratchAllocator() = default;
    template <class Other>
    ScratchAllocator(ScratchAllocator<Other> /*other*/) {}

    static Element* allocate(size_t count) {
        static_assert(alignof(Element) <= __STDCPP_DEFAULT_NEW_ALIGNMENT__);
        if (count > SIZE_MAX / sizeof(Element)) {
            throw std::bad_alloc();
        }
        return static_cast<Element*>(take_memory(count * sizeof(Element)));
    }
    static void deallocate(Element* elements, size_t /*count*/) { leave_memory(elements); }

    friend bool operator==(ScratchAllocator, ScratchAllocator) { return true; }
};

/// For a list that grows with the chunk. Like a Buffer, it leaves its memory for the next call.
template <class Element>
using ScratchVector = std::vector<Element, ScratchAllocator<Element>>;

/// An array that only grows. When it is destroyed, its memory is kept for the next call.
template <class Element = uint8_t>
class Buffer {
public:
    /// `size` elements of unspecified value. Invalidates what earlier calls returned.
    std::span<Element> get(size_t size) {
        static_assert(std::is_trivially_destructible_v<Element>);
        if (size > capacity_) {
            free(); // First, so that the old and new never add up.
            elements_.reset(ScratchAllocator<Element>::allocate(size));
            std::uninitialized_default_construct_n(elements_.get(), size);
            capacity_ = size;
        }
        set_usable(elements_.get(), size * sizeof(Element), true);
        set_usable(elements_.get() + size, (capacity_ - size) * sizeof(Element), false);
        return {elements_.get(), size};
    }

    /// Gives the memory back to the heap, and not to the next call.
    void free() {
        capacity_ = 0;
        free_memory(elements_.release());
    }

private:
    struct Leave {
        void operator()(Element* elements) const { leave_memory(elements); }
    };

    std::unique_ptr<Element, Leave> elements_;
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

/// An area from carve(), as an array of a wider type.
template <class Element>
Element* elements_of(MutableBytes area) {
    return reinterpret_cast<Element*>(area.data());
}

} // namespace huff::detail
