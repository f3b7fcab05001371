// CPU quotas and memory limits, in made-up copies of /proc and /sys.
#include "support/catch.hpp"

#include "stream/threads/cpu_quota.hpp"
#include "stream/threads/memory_limit.hpp"

#include <huff/options.hpp>

#include <cstdlib>
#include <filesystem>
#include <fstream>

namespace {

namespace fs = std::filesystem;

class System {
public:
    System(const char* memberships, const char* mountinfo) {
        REQUIRE(::mkdtemp(root_.data()) != nullptr);
        write("/proc/self/cgroup", memberships);
        write("/proc/self/mountinfo", mountinfo);
    }
    ~System() { fs::remove_all(root_); }

    void write(const std::string& path, const char* text) {
        fs::create_directories(fs::path(root_ + path).parent_path());
        std::ofstream(root_ + path) << text << '\n';
    }
    void write_v1(const std::string& folder, const char* quota) {
        write(folder + "/cpu.cfs_quota_us", quota);
        write(folder + "/cpu.cfs_period_us", "100000");
    }
    [[nodiscard]] std::uint64_t cores() const { return huff::detail::cores_by_quota(root_); }
    [[nodiscard]] std::uint64_t memory() const {
        return huff::detail::memory_by_control_group(root_);
    }

private:
    std::string root_ = fs::temp_directory_path() / "huff-quota-XXXXXX";
};

} // namespace

TEST_CASE("cgroup v2: the lowest quota from the process's group up counts") {
    System system("0::/a.slice/b:c/d", "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
                                       "30 22 0:26 / /groups rw shared:4 - cgroup2 cgroup2 rw");
    CHECK(system.cores() == huff::unlimited);
    system.write("/groups/other/cpu.max", "100000 100000");
    system.write("/groups/a.slice/b:c/d/cpu.max", "max 100000");
    CHECK(system.cores() == huff::unlimited);
    system.write("/groups/cpu.max", "800000 100000");
    CHECK(system.cores() == 8);
    system.write("/groups/a.slice/b:c/d/cpu.max", "500000 100000");
    CHECK(system.cores() == 5);
    system.write("/groups/a.slice/cpu.max", "125000 50000");
    CHECK(system.cores() == 3);
    system.write("/groups/a.slice/b:c/cpu.max", "1000 100000");
    CHECK(system.cores() == 1);
}

TEST_CASE("cgroup v1: a container's mount may start at its own group") {
    System system("5:cpuset:/elsewhere\n4:cpu,cpuacct:/docker/id/job\n0::/",
                  "31 22 0:27 /docker/id /set rw - cgroup cgroup rw,cpuset\n"
                  "32 22 0:28 /docker/id /time rw - cgroup cgroup rw,cpu,cpuacct");
    system.write_v1("/set", "100000");
    system.write_v1("/time/job", "-1");
    CHECK(system.cores() == huff::unlimited);
    system.write_v1("/time", "400000");
    CHECK(system.cores() == 4);
    system.write_v1("/time/job", "150000");
    CHECK(system.cores() == 2);
}

TEST_CASE("without the process's lists, the usual mount points count") {
    System system("", "");
    system.write("/sys/fs/cgroup/cpu.max", "100000 0");
    CHECK(system.cores() == huff::unlimited);
    system.write_v1("/sys/fs/cgroup/cpu", "600000");
    CHECK(system.cores() == 6);
    system.write("/sys/fs/cgroup/cpu.max", "200000 100000");
    CHECK(system.cores() == 2);
}

TEST_CASE("the lowest memory limit counts, under either version") {
    System system("4:memory:/job\n0::/a/b", "");
    CHECK(system.memory() == huff::unlimited);
    system.write("/sys/fs/cgroup/a/b/memory.max", "max");
    CHECK(system.memory() == huff::unlimited);
    system.write("/sys/fs/cgroup/a/memory.max", "8589934592");
    CHECK(system.memory() == 8589934592);
    system.write("/sys/fs/cgroup/memory/job/memory.limit_in_bytes", "300000000");
    CHECK(system.memory() == 300000000);
}

TEST_CASE("cgroup v2: the limit at which a process is slowed counts too") {
    System system("0::/a/b", "");
    system.write("/sys/fs/cgroup/a/b/memory.max", "900000000");
    system.write("/sys/fs/cgroup/a/b/memory.high", "max");
    CHECK(system.memory() == 900000000);
    system.write("/sys/fs/cgroup/a/memory.high", "400000000");
    CHECK(system.memory() == 400000000);
}

TEST_CASE("cgroup v1: the limit of a parent that the mount hides counts") {
    System system("4:memory:/pod/job", "31 22 0:27 /pod/job /memory rw - cgroup cgroup rw,memory");
    system.write("/memory/memory.limit_in_bytes", "9223372036854771712");
    system.write("/memory/memory.stat", "cache 4096\nhierarchical_memory_limit 500000000\n"
                                        "hierarchical_memsw_limit 100\ntotal_cache 4096");
    CHECK(system.memory() == 500000000);
}

TEST_CASE("the paths of a mount may have escapes") {
    // systemd puts backslashes in the names of groups, and only the list of mounts escapes them.
    System system(R"(0::/a\x2db c/job)",
                  R"(30 22 0:26 /a\134x2db\040c /my\040groups\011\9 rw - cgroup2 cgroup2 rw)");
    system.write("/my groups\t\\9/job/memory.max", "300000000");
    system.write("/my groups\t\\9/job/cpu.max", "300000 100000");
    CHECK(system.memory() == 300000000);
    CHECK(system.cores() == 3);
}
