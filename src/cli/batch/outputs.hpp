// Which output each input of c and d gets.
#pragma once

#include "batch/batch.hpp"
#include "settings.hpp"

namespace huff::cli {

/// Items with an output each. No two share an output file, and none would replace another's
/// input, so they can run in any order. Creates the folders under --output-dir.
[[nodiscard]] Batch conversion_batch(const Settings& settings, InputKind kind);

} // namespace huff::cli
