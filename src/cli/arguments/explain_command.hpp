// The arguments of `huff explain`.
#pragma once

#include "arguments/parser.hpp"

namespace huff::cli {

/// Returns the exit status.
int explain_command(const Invocation& invocation);

} // namespace huff::cli
