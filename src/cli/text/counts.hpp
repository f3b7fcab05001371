// Numbers as people read them.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace huff::cli {

/// "512 B", "1.5 KiB", "4.2 GiB".
[[nodiscard]] std::string format_size(std::uint64_t bytes);

/// "1 file", "2 files".
[[nodiscard]] std::string format_count(std::uint64_t count, std::string_view noun);

} // namespace huff::cli
