// Finding the command among the arguments, and helping when it is mistyped.
#pragma once

#include <string>
#include <vector>

namespace huff::cli {

/// Moves the first word that is no option and no number to the front, so that "huff -T 2 c FILE"
/// means "huff c -T 2 FILE". Returns whether there is such a word.
bool move_command_to_front(std::vector<std::string>& arguments);

/// The message for a `word` that is none of `commands`.
[[nodiscard]] std::string unknown_command_message(const std::string& word,
                                                  const std::vector<std::string>& commands);

} // namespace huff::cli
