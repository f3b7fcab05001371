// The arguments of `huff a`, `huff l` and `huff x`. Each returns the exit status.
#pragma once

#include "arguments/parser.hpp"

namespace huff::cli {

int archive_command(const Invocation& invocation);
int list_command(const Invocation& invocation);
int extract_command(const Invocation& invocation);

} // namespace huff::cli
