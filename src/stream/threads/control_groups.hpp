// The control groups through which Linux limits this process, as containers and systemd set them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace huff::detail {

struct ControlGroup {
    enum class Version { v1, v2 };

    Version version;
    std::string folder; ///< It holds the files with the limits.
};

/// This process's groups and their parents, for a controller such as "cpu". Tests put `root` before
/// every path.
std::vector<ControlGroup> control_groups(std::string_view controller, const std::string& root);

/// Empty if it cannot be read.
std::string read_system_file(const std::string& path);

} // namespace huff::detail
