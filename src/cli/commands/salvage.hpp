// huff d --salvage
#pragma once

#include "io/input_file.hpp"
#include "settings.hpp"
#include "ui/progress.hpp"

#include <huff/salvage.hpp>
#include <huff/stream.hpp>

#include <string>

namespace huff::cli {

/// salvage() of a file, a device or a pipe, with errors that do not advise --salvage again.
SalvageReport try_salvage(InputFile& input, Sink& output, const Options& options);

/// Writes what is left of `input`. If that was damaged, keeps the output all the same, lists
/// what is lost, and then throws Failure.
Totals salvage_file(InputFile& input, const std::string& output_path, const Settings& settings,
                    Progress& progress);

} // namespace huff::cli
