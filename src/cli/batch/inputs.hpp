// From paths, lists and folders to the files to read.
#pragma once

#include "batch/batch.hpp"
#include "settings.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace huff::cli {

/// One item for each of `paths`, for each entry of the file lists and, under -r, for each file
/// in their folders, sorted by name. Without any of these, the input is standard input.
/// Whatever cannot be an input is reported and counted.
[[nodiscard]] Batch collect_inputs(const std::vector<std::string>& paths, const Settings& settings,
                                   InputKind kind);

/// Warns that -r has skipped every file, since silence would look like success.
void warn_of_nothing_to_do(std::string_view path, std::string_view reason,
                           std::size_t skipped_links);

/// Under -v, says why -r leaves a file alone.
void note_skipped(const Settings& settings, std::string_view path, std::string_view reason);

} // namespace huff::cli
