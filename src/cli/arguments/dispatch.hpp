// From the command line to what it asks for.
#pragma once

#include <string>
#include <vector>

namespace huff::cli {

/// Parses `arguments`, which leave out the program's name, and runs the command. Returns the
/// exit status, or throws what failure.hpp declares.
int run_command_line(std::vector<std::string> arguments);

} // namespace huff::cli
