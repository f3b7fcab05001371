// Says what an input is, when it is not ours.
#pragma once

#include "base/bytes.hpp"

namespace huff::detail {

/// `head` is the start of the input. It takes 262 bytes to recognise every kind that we name.
[[noreturn]] void fail_foreign(Bytes head);

} // namespace huff::detail
