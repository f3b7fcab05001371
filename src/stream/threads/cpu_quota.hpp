// The CPU time that Linux's control groups allow this process, as containers and systemd set it.
#pragma once

#include <cstdint>
#include <string>

namespace huff::detail {

/// The lowest quota of this process's group and its parents, under cgroup v1 or v2, rounded up to
/// whole cores; `unlimited` if there is none. Tests put `root` before every path.
std::uint64_t cores_by_quota(const std::string& root = {});

} // namespace huff::detail
