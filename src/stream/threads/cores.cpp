// How many cores this process may use: its affinity mask, and its CPU quota.
#include "stream/threads/cpu_quota.hpp"

#include <huff/huff.hpp>

#include <algorithm>
#include <new>
#include <thread>

#if defined(__linux__)
#include <sched.h>
#endif

namespace huff {
namespace {

unsigned cores_by_affinity() {
#if defined(__linux__)
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) {
        return static_cast<unsigned>(CPU_COUNT(&allowed));
    }
#endif
    return std::max(1U, std::thread::hardware_concurrency());
}

} // namespace

unsigned usable_cores() noexcept {
    try {
        static const std::uint64_t quota = detail::cores_by_quota();
        return static_cast<unsigned>(std::min<std::uint64_t>(cores_by_affinity(), quota));
    } catch (const std::bad_alloc&) {
        return 1; // There would be no memory for more threads either.
    }
}

} // namespace huff
