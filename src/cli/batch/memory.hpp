// Keeps the memory of a batch bounded, whose files may each have a window of their own.
#pragma once

#include "batch/job.hpp"

#include <huff/options.hpp>

namespace huff::cli {

/// Whether the file's original is so long that it should not share the memory with other files.
[[nodiscard]] bool needs_much_memory(const Job& job, InputKind input);

/// How many of the other files fit in memory at once: from 1 to `threads`.
[[nodiscard]] unsigned files_at_once(unsigned threads, Level level, InputKind input);

} // namespace huff::cli
