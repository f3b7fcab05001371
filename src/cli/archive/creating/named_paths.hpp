// The paths that `huff a` is asked to add, and the walk that starts at them.
#pragma once

#include "archive/comparing/latest_members.hpp"
#include "archive/creating/create.hpp"
#include "archive/creating/files_to_add.hpp"

namespace huff::cli::tar {

/// Adds those of --files-from to CreateRequest::paths.
void add_listed_paths(CreateRequest& request);

/// Warns if a path is stored without its leading "/" or "..".
void warn_of_trimmed_paths(const CreateRequest& request);

/// Relative paths start at the open folder `base`. `stored` is null unless an archive is appended
/// to.
[[nodiscard]] FilesToAdd start_walk(os::Handle base, const CreateRequest& request,
                                    const LatestMembers* stored);

/// The bytes to read, for the progress bar. Gives up on a large tree rather than delay the work.
[[nodiscard]] std::optional<std::uint64_t> estimate_total(FilesToAdd walk);

} // namespace huff::cli::tar
