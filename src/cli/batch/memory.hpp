// Bounds the memory of a batch, in which each file that is being processed has its own window.
#pragma once

#include "batch/batch.hpp"

#include <huff/options.hpp>

namespace huff::cli {

/// Whether the file's original is so long that no other file should be processed beside it.
[[nodiscard]] bool needs_much_memory(const BatchItem& item, InputKind input);

/// How many of the shorter files fit in memory at once: from 1 to `threads`.
[[nodiscard]] unsigned files_at_once(unsigned threads, Level level, InputKind input);

} // namespace huff::cli
