// How many cores this process may use: its affinity mask, and its container's CPU quota.
#include <huff/huff.hpp>

#include <algorithm>
#include <cstdio>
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
    return std::thread::hardware_concurrency();
}

/// cgroup v2 gives "QUOTA PERIOD", or "max PERIOD" for no limit.
unsigned long long cores_by_quota() {
    unsigned long long quota = 0;
    unsigned long long period = 0;
    if (std::FILE* const file = std::fopen("/sys/fs/cgroup/cpu.max", "re")) {
        if (std::fscanf(file, "%llu %llu", &quota, &period) != 2) {
            period = 0;
        }
        std::fclose(file);
    }
    return period == 0 ? unlimited : (quota + period - 1) / period;
}

} // namespace

unsigned usable_cores() noexcept {
    static const unsigned long long quota = cores_by_quota();
    return std::max(
        1U, static_cast<unsigned>(std::min<unsigned long long>(cores_by_affinity(), quota)));
}

} // namespace huff
