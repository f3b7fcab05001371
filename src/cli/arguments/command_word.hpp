// Finding the command among the arguments, and helping when it is mistyped.
#pragma once

#include "arguments/syntax.hpp"

#include <optional>
#include <string>
#include <vector>

namespace huff::cli {

/// Where the first operand stands, unless it follows "--". It need not come first: "huff -T 2 c"
/// means "huff c -T 2". `syntax` tells which options take a value.
[[nodiscard]] std::optional<std::size_t> find_first_word(const std::vector<std::string>& arguments,
                                                         const Syntax& syntax);

/// The message for a `word` that is none of `commands`, and no file.
[[nodiscard]] std::string unknown_command_message(const std::string& word,
                                                  const std::vector<std::string>& commands);

} // namespace huff::cli
