// Applies a command's syntax to its arguments.
#pragma once

#include "arguments/syntax.hpp"

#include <functional>
#include <string>
#include <vector>

namespace huff::cli {

/// One use of a command.
struct Invocation {
    std::string name;    ///< As typed, such as "huff c".
    std::string summary; ///< The start of --help.
    std::vector<std::string> arguments;
};

/// Hands the arguments to the options and operands of `syntax`, and returns the exit status of
/// `action`. For --help and --version it prints those instead. Throws UsageError.
int parse_and_run(const Invocation& invocation, const Syntax& syntax,
                  const std::function<int()>& action);

[[nodiscard]] std::string help_text(const Invocation& invocation, const Syntax& syntax);

} // namespace huff::cli
