// The memory that Linux's control groups allow this process.
#pragma once

#include <cstdint>
#include <string>

namespace huff::detail {

/// The lowest limit of this process's group and its parents, under cgroup v1 or v2; `unlimited` if
/// there is none. Tests put `root` before every path.
std::uint64_t memory_by_control_group(const std::string& root = {});

} // namespace huff::detail
