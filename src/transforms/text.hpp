// Tells text from binary data by its first few bytes.
#pragma once

#include "base/bytes.hpp"

namespace huff::detail {

/// Whether the start of `data` has no control bytes, other than the high bytes of UTF-16.
bool looks_like_text(Bytes data);

/// Whether most of the first characters of `text` are ASCII, with a zero byte beside each.
bool is_utf16(Bytes text);

} // namespace huff::detail
