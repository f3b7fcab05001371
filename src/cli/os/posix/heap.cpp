#include "os/process.hpp"

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <mutex>

#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#endif

namespace huff::cli::os {

void prefer_huge_pages([[maybe_unused]] unsigned threads) {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
    static std::once_flag once;
    std::call_once(once, [threads] {
        constexpr std::size_t huge_page = 2 << 20;
        constexpr unsigned most_threads = 16; // Keeps the address space that this takes modest.
        // This holds one thread's busiest buffers. One share more is for what the threads have in
        // common.
        constexpr std::size_t share = 3 * huge_page;
        const std::size_t size = share * (std::min(threads, most_threads) + 1);

        // All threads allocate from one heap, which never shrinks. So a stretch of it that is
        // marked and freed here is what the buffers are cut from.
        if (::mallopt(M_ARENA_MAX, 1) == 0 || ::mallopt(M_MMAP_MAX, 0) == 0 ||
            ::mallopt(M_TRIM_THRESHOLD, -1) == 0) {
            return;
        }
        void* const block = std::malloc(huge_page + size);
        if (block == nullptr) {
            return;
        }
        const std::size_t lead = huge_page - reinterpret_cast<std::uintptr_t>(block) % huge_page;
        ::madvise(static_cast<char*>(block) + lead, size, MADV_HUGEPAGE);
        // Shrinking the block frees its marked part. The unmarked front is never freed, because the
        // heap would hand that out first.
        [[maybe_unused]] static void* volatile const kept = std::realloc(block, lead);
        // A large buffer that does not fit into the stretch is mapped by itself. Otherwise the gaps
        // that such buffers leave would stay resident, and add a tenth to the peak on mixed data.
        constexpr int most_mappings = 1024;
        constexpr int min_mapped_size = 256 << 10;
        ::mallopt(M_MMAP_MAX, most_mappings);
        ::mallopt(M_MMAP_THRESHOLD, min_mapped_size);
    });
#endif
}

} // namespace huff::cli::os
