// Test data that is the same on every run.
#pragma once

#include <cstddef>
#include <string>

namespace huff::test {

inline constexpr std::size_t mebibyte = std::size_t{1} << 20;

/// Letters of uneven frequency, which shrink to under two thirds. Has no zero byte.
[[nodiscard]] std::string sample_text(std::size_t size, unsigned seed = 1);

/// Bytes that do not shrink.
[[nodiscard]] std::string sample_noise(std::size_t size, unsigned seed = 1);

/// CSV of ten columns.
[[nodiscard]] std::string sample_table(std::size_t size);

/// Linked x86-64 code.
[[nodiscard]] std::string sample_code(std::size_t size);

} // namespace huff::test
