// The steps around the coding of one file, in the order that keeps its data safe.
#pragma once

#include "io/input_file.hpp"
#include "io/output_file.hpp"
#include "settings.hpp"
#include "ui/progress.hpp"

#include <huff/stream.hpp>

#include <functional>
#include <string>

namespace huff::cli {

/// Opens `output_path`, lets `code` fill it from `input`, commits it, and only then acts on --rm.
/// Of `options`, the caller chooses `compressed` and `sparse`; the rest follows from `settings`.
Totals convert(InputFile& input, const std::string& output_path, OutputOptions options,
               const Settings& settings, Progress& progress,
               const std::function<Totals(Sink&)>& code);

} // namespace huff::cli
