#include "stream/threads/cpu_quota.hpp"

#include "stream/threads/control_groups.hpp"

#include <huff/options.hpp>

#include <algorithm>
#include <cstdio>

namespace huff::detail {
namespace {

using std::string;
using std::uint64_t;
using Version = ControlGroup::Version;

/// Both versions give a quota and a period. For no limit, the quota is "max" in v2 and -1 in v1.
uint64_t quota_at(Version version, const string& folder) {
    const string text = version == Version::v2
                            ? read_system_file(folder + "/cpu.max")
                            : read_system_file(folder + "/cpu.cfs_quota_us") + ' ' +
                                  read_system_file(folder + "/cpu.cfs_period_us");
    long long quota = 0;
    long long period = 0;
    if (std::sscanf(text.c_str(), "%lld %lld", &quota, &period) != 2 || quota <= 0 || period <= 0) {
        return unlimited;
    }
    return static_cast<uint64_t>((quota - 1) / period + 1);
}

} // namespace

uint64_t cores_by_quota(const string& root) {
    uint64_t cores = unlimited;
    for (const ControlGroup& group : control_groups("cpu", root)) {
        cores = std::min(cores, quota_at(group.version, group.folder));
    }
    return cores;
}

} // namespace huff::detail
