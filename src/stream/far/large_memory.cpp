#include "stream/far/large_memory.hpp"

#if defined(__linux__)
#include <sys/mman.h>
#endif

namespace huff::detail {

LargeMemory::LargeMemory(size_t size) {
    constexpr size_t huge_page = 2048 * kib;
    const size_t alignment = size >= huge_page ? huge_page : 1;
    const MutableBytes all = allocation_.get(size + alignment - 1);
    const size_t lead = (0 - reinterpret_cast<std::uintptr_t>(all.data())) % alignment;
    bytes_ = all.subspan(lead, size);
#if defined(MADV_HUGEPAGE)
    if (size >= huge_page) {
        ::madvise(bytes_.data(), size - size % huge_page, MADV_HUGEPAGE); // It is only a hint.
    }
#endif
}

} // namespace huff::detail
