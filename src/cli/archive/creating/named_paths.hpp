// The paths that `huff a` is asked to add, and the walk that starts at them.
#pragma once

#include "archive/comparing/latest_members.hpp"
#include "archive/creating/create.hpp"
#include "archive/creating/tree_walk.hpp"

namespace huff::cli::tar {

/// Adds those of --files-from to CreateRequest::paths.
void add_listed_paths(CreateRequest& request);

/// Warns if a path is stored without its leading "/" or "..".
void warn_of_trimmed_paths(const CreateRequest& request);

/// Relative paths start at the descriptor `base`. `stored` is null unless an archive is appended
/// to.
[[nodiscard]] TreeWalk start_walk(int base, const CreateRequest& request,
                                  const LatestMembers* stored);

/// The bytes to read, for the progress bar. Gives up on a large tree rather than delay the work.
[[nodiscard]] std::optional<std::uint64_t> estimate_total(TreeWalk walk);

} // namespace huff::cli::tar
