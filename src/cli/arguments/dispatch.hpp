// From the command line to the command that it asks for.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace huff::cli {

/// `program` is the path that huff was started by, which `arguments` leave out. Returns the exit
/// status, or throws what failure.hpp declares.
int run_command_line(std::string_view program, std::vector<std::string> arguments);

} // namespace huff::cli
