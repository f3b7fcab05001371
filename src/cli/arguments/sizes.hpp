// Byte counts as people type them.
#pragma once

#include <huff/range.hpp>

#include <cstdint>
#include <string_view>

namespace huff::cli {

/// A whole number with an optional K, M, G or T: powers of 1024, also spelled "k", "KB" or "KiB".
/// Throws a UsageError that names `option`.
[[nodiscard]] std::uint64_t parse_size(std::string_view option, std::string_view text);

/// "OFFSET:LENGTH", or "OFFSET:" for everything from there on. Throws like parse_size().
[[nodiscard]] Range parse_range(std::string_view option, std::string_view text);

} // namespace huff::cli
