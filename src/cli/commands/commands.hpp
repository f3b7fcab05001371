// The commands that work on single streams. Each returns the exit status.
#pragma once

#include "settings.hpp"

namespace huff::cli {

int run_compress(const Settings& settings);
int run_decompress(const Settings& settings);
int run_test(const Settings& settings);
int run_info(const Settings& settings);

} // namespace huff::cli
