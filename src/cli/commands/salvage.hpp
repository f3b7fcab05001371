// huff d --salvage
#pragma once

#include "io/input_file.hpp"
#include "settings.hpp"
#include "ui/progress.hpp"

#include <huff/salvage.hpp>
#include <huff/stream.hpp>

#include <functional>
#include <string>

namespace huff::cli {

/// Readies a file, a device or a pipe for `step`, which salvages it. Its errors are reworded, so
/// that they do not advise --salvage again.
void try_salvage(InputFile& input, const std::function<void()>& step);

/// Writes what is left of `input`. If that was damaged, keeps the output all the same, lists
/// what is lost, and then throws Failure.
Totals salvage_file(InputFile& input, const std::string& output_path, const Settings& settings,
                    Progress& progress);

} // namespace huff::cli
