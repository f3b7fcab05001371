#include "stream/threads/memory_limit.hpp"

#include "stream/threads/control_groups.hpp"

#include <huff/huff.hpp>

#include <algorithm>
#include <charconv>

#if !defined(_WIN32)
#include <sys/resource.h>
#include <unistd.h>
#endif

namespace huff {
namespace {

std::uint64_t memory_by_system() {
    std::uint64_t bytes = unlimited;
#if !defined(_WIN32)
    if (const long pages = ::sysconf(_SC_PHYS_PAGES); pages > 0) {
        bytes =
            static_cast<std::uint64_t>(pages) * static_cast<std::uint64_t>(::sysconf(_SC_PAGESIZE));
    }
    if (rlimit limit{}; ::getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY) {
        bytes = std::min<std::uint64_t>(bytes, limit.rlim_cur);
    }
#endif
    return bytes;
}

} // namespace

std::uint64_t detail::memory_by_control_group(const std::string& root) {
    std::uint64_t lowest = unlimited;
    for (const ControlGroup& group : control_groups("memory", root)) {
        const bool is_v2 = group.version == ControlGroup::Version::v2;
        const std::string text =
            read_system_file(group.folder + (is_v2 ? "memory.max" : "memory.limit_in_bytes"));
        std::uint64_t limit = unlimited; // It stays so if the file is missing, or says "max".
        std::from_chars(text.data(), text.data() + text.size(), limit);
        lowest = std::min(lowest, limit);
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
