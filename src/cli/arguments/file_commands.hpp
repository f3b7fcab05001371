// The arguments of the commands that work on single streams. Each returns the exit status.
#pragma once

#include "arguments/parser.hpp"

namespace huff::cli {

int compress_command(const Invocation& invocation);
int decompress_command(const Invocation& invocation);
int test_command(const Invocation& invocation);
int info_command(const Invocation& invocation);

} // namespace huff::cli
