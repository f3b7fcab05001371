// Says what an input is, when it is not ours.
#pragma once

#include "base/bytes.hpp"

namespace huff::detail {

/// Enough of a file's start to recognise every kind that we name.
inline constexpr size_t foreign_head_size = 262;

[[noreturn]] void fail_foreign(Bytes head);

} // namespace huff::detail
