#include "base/large_memory.hpp"

#if defined(__linux__)
#include <sys/mman.h>
#endif

namespace huff::detail {

LargeMemory::LargeMemory(size_t size) {
    constexpr size_t huge_page = 2048 * kib;
    const size_t alignment = size >= huge_page ? huge_page : 1;
    const MutableBytes all = allocate(size + alignment - 1, size <= most_from_heap);
    const size_t lead = (0 - reinterpret_cast<std::uintptr_t>(all.data())) % alignment;
    bytes_ = all.subspan(lead, size);
#if defined(MADV_HUGEPAGE)
    if (size >= huge_page) {
        ::madvise(bytes_.data(), size - size % huge_page, MADV_HUGEPAGE); // It is only a hint.
    }
#endif
}

MutableBytes LargeMemory::allocate(size_t size, [[maybe_unused]] bool from_heap) {
#if defined(__linux__)
    if (!from_heap) {
        void* const start =
            ::mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
        if (start == MAP_FAILED) {
            throw std::bad_alloc();
        }
        mapping_ = {static_cast<uint8_t*>(start), Unmap{size}};
        return {mapping_.get(), size};
    }
#endif
    return allocation_.get(size);
}

void LargeMemory::Unmap::operator()([[maybe_unused]] uint8_t* start) const {
#if defined(__linux__)
    ::munmap(start, size);
#endif
}

} // namespace huff::detail
