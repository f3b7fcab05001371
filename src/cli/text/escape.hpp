// File names are raw bytes. These functions make them safe to show.
#pragma once

#include <string>
#include <string_view>

namespace huff::cli {

/// Whether a terminal would act on this character, or reorder the line, instead of showing it.
[[nodiscard]] bool is_control(char32_t code_point);

/// `raw` on one line: control characters and invalid UTF-8 become \n, \r, \t or \xNN, and a
/// backslash is doubled, so two different names never look the same.
[[nodiscard]] std::string printable(std::string_view raw);

/// printable(), quoted if need be, for a command that a message suggests.
[[nodiscard]] std::string as_argument(std::string_view raw);

} // namespace huff::cli
