// /proc/self/cgroup names the process's group in each hierarchy, /proc/self/mountinfo tells where
// each hierarchy is mounted, and every folder from the group's up to the mount may hold a quota.
#include "stream/threads/cpu_quota.hpp"

#include "stream/threads/cancellation.hpp"

#include <huff/options.hpp>

#include <algorithm>
#include <array>
#include <cstdio>
#include <memory>
#include <string_view>
#include <vector>

namespace huff::detail {
namespace {

using std::string;
using std::string_view;
using std::uint64_t;

enum class Version { v1, v2 };

/// Empty if it cannot be read. This avoids iostreams, which would slow every program's start.
string read_file(const string& path) {
    const DeferCancellation deferred;
    const auto close = [](std::FILE* file) { std::fclose(file); };
    const std::unique_ptr<std::FILE, decltype(close)> file(std::fopen(path.c_str(), "re"), close);
    string text;
    std::array<char, BUFSIZ> piece;
    while (file && std::feof(file.get()) == 0 && std::ferror(file.get()) == 0) {
        text.append(piece.data(), std::fread(piece.data(), 1, piece.size(), file.get()));
    }
    return text;
}

std::vector<string_view> split(string_view text, char separator) {
    std::vector<string_view> parts;
    for (std::size_t start = 0; start <= text.size(); start += parts.back().size() + 1) {
        parts.push_back(text.substr(start, text.find(separator, start) - start));
    }
    return parts;
}

bool lists_cpu(string_view controllers) {
    return std::ranges::count(split(controllers, ','), "cpu") > 0;
}

struct Mount {
    /// The group that is at `folder`. A container often sees only its own part of a hierarchy.
    string_view top_group;
    string_view folder;
};

/// A line is "ID PARENT DEVICE TOP_GROUP FOLDER OPTIONS [TAG...] - TYPE SOURCE CONTROLLERS".
std::vector<Mount> mounts_of(Version version, string_view mountinfo) {
    constexpr std::size_t least_fields = 10;
    std::vector<Mount> mounts;
    for (const string_view line : split(mountinfo, '\n')) {
        const std::vector<string_view> fields = split(line, ' ');
        if (fields.size() < least_fields) {
            continue;
        }
        const string_view type = fields[fields.size() - 3];
        if (version == Version::v2 ? type == "cgroup2"
                                   : type == "cgroup" && lists_cpu(fields.back())) {
            mounts.push_back({fields[3], fields[4]});
        }
    }
    if (mounts.empty()) { // The list may be hidden, so the usual place is worth a look.
        mounts.push_back({"/", version == Version::v2 ? "/sys/fs/cgroup" : "/sys/fs/cgroup/cpu"});
    }
    return mounts;
}

/// A line is "ID:CONTROLLERS:GROUP", where v2 lists no controllers.
string_view own_group(Version version, string_view memberships) {
    for (const string_view line : split(memberships, '\n')) {
        const std::vector<string_view> fields = split(line, ':');
        if (fields.size() >= 3 &&
            (version == Version::v2 ? fields[1].empty() : lists_cpu(fields[1]))) {
            return line.substr(fields[0].size() + fields[1].size() + 2);
        }
    }
    return "/";
}

/// The path from the mount's folder to the group's: empty, or starting with a slash. It is also
/// empty for a group that the mount does not show, since the mount's top is then the best guess.
string_view path_below(const Mount& mount, string_view group) {
    const string_view top = mount.top_group == "/" ? string_view{} : mount.top_group;
    if (!group.starts_with(top) || group.starts_with("/..")) {
        return {};
    }
    group.remove_prefix(top.size());
    return group.size() > 1 && group.starts_with('/') ? group : string_view{};
}

/// Both versions give a quota and a period. For no limit, the quota is "max" in v2 and -1 in v1.
uint64_t quota_at(Version version, const string& folder) {
    const string text = version == Version::v2 ? read_file(folder + "/cpu.max")
                                               : read_file(folder + "/cpu.cfs_quota_us") + ' ' +
                                                     read_file(folder + "/cpu.cfs_period_us");
    long long quota = 0;
    long long period = 0;
    if (std::sscanf(text.c_str(), "%lld %lld", &quota, &period) != 2 || quota <= 0 || period <= 0) {
        return unlimited;
    }
    return static_cast<uint64_t>((quota - 1) / period + 1);
}

} // namespace

uint64_t cores_by_quota(const string& root) {
    const string memberships = read_file(root + "/proc/self/cgroup");
    const string mountinfo = read_file(root + "/proc/self/mountinfo");
    uint64_t cores = unlimited;
    for (const Version version : {Version::v1, Version::v2}) {
        for (const Mount& mount : mounts_of(version, mountinfo)) {
            string folder = root + string(mount.folder);
            const string_view path = path_below(mount, own_group(version, memberships));
            for (const string_view name : split(path, '/')) { // The first is empty: the top.
                folder.append(name).append("/");
                cores = std::min(cores, quota_at(version, folder));
            }
        }
    }
    return cores;
}

} // namespace huff::detail
