#include "stream/threads/memory_limit.hpp"

#include "stream/threads/control_groups.hpp"

#include <huff/huff.hpp>

#include <algorithm>
#include <charconv>

#if defined(_WIN32)
#ifndef NOMINMAX
#define NOMINMAX
#endif
#include <windows.h>
#else
#include <sys/resource.h>
#include <unistd.h>
#endif

namespace huff {
namespace {

/// The number after `key` in a file; unlimited if either is missing, or if the number is "max".
std::uint64_t limit_in(const std::string& path, std::string_view key = {}) {
    const std::string text = detail::read_system_file(path);
    std::uint64_t limit = unlimited;
    if (const std::size_t at = text.find(key); at != std::string::npos) {
        std::from_chars(text.data() + at + key.size(), text.data() + text.size(), limit);
    }
    return limit;
}

std::uint64_t limit_of(const detail::ControlGroup& group) {
    if (group.version == detail::ControlGroup::Version::v2) {
        // Past memory.high, a process is not killed, but it is slowed almost to a halt.
        return std::min(limit_in(group.folder + "memory.max"),
                        limit_in(group.folder + "memory.high"));
    }
    // The second includes the limits of parents, which a container's mount does not show.
    return std::min(limit_in(group.folder + "memory.limit_in_bytes"),
                    limit_in(group.folder + "memory.stat", "hierarchical_memory_limit "));
}

std::uint64_t memory_by_system() {
    std::uint64_t bytes = unlimited;
#if defined(__EMSCRIPTEN__)
    // Its sysconf() tells how far the memory has grown, and not how far it can.
#elif defined(_WIN32)
    MEMORYSTATUSEX memory{};
    memory.dwLength = sizeof memory;
    if (::GlobalMemoryStatusEx(&memory) != 0) {
        bytes = std::min({memory.ullTotalPhys, memory.ullTotalPageFile, memory.ullTotalVirtual});
    }
#else
    if (const long pages = ::sysconf(_SC_PHYS_PAGES); pages > 0) {
        bytes =
            static_cast<std::uint64_t>(pages) * static_cast<std::uint64_t>(::sysconf(_SC_PAGESIZE));
    }
    if (rlimit limit{}; ::getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
        bytes = std::min<std::uint64_t>(bytes, limit.rlim_cur);
    }
#endif
    // A 32-bit process may be unable to address all of it.
    return std::min<std::uint64_t>(bytes, SIZE_MAX);
}

} // namespace

std::uint64_t detail::memory_by_control_group(const std::string& root) {
    std::uint64_t lowest = unlimited;
    for (const ControlGroup& group : control_groups("memory", root)) {
        lowest = std::min(lowest, limit_of(group));
    }
    return lowest;
}

std::uint64_t usable_memory() noexcept {
    try {
        static const std::uint64_t by_group = detail::memory_by_control_group();
        return std::min(by_group, memory_by_system());
    } catch (const std::bad_alloc&) {
        return 0;
    }
}

} // namespace huff
