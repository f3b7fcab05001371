// What keeps an input from getting smaller, in plain words.
#pragma once

#include "explain/analysis.hpp"

#include <string>

namespace huff::cli::explain {

/// One line of ASCII, without its newline.
[[nodiscard]] std::string verdict(const Analysis& analysis);

} // namespace huff::cli::explain
