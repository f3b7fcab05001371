// The files under the paths that `huff a` is given, without those that its options leave out.
#pragma once

#include "archive/exclusions.hpp"
#include "io/tree_walk.hpp"

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace huff::cli::tar {

struct WalkOptions {
    bool follows_symlinks = false;
    bool enters_folders = true;
    bool stays_on_file_system = false; ///< A folder on another one is visited, but not entered.
    bool skips_caches = false; ///< Of a folder with a CACHEDIR.TAG, only that file is visited.
};

/// A folder comes before its contents. FoundFile::name is a file's normalized name as a member.
class FilesToAdd {
public:
    /// Relative paths start at `base`. What they share is visited once. `bare_folders` are further
    /// paths, which are visited but not entered.
    FilesToAdd(os::Handle base, const std::vector<std::string>& paths,
               const std::vector<std::string>& bare_folders, Exclusions exclusions,
               WalkOptions options);

    /// Nothing at the end. Throws a Failure for what cannot be read; the walk can then go on.
    std::optional<FoundFile> next();

    /// Whether the named folder that the walk is in has itself been removed or moved.
    [[nodiscard]] bool has_lost_root() const;

private:
    struct Root {
        FoundFile found;
        bool is_bare = false;
    };

    std::optional<FoundFile> next_candidate();
    [[nodiscard]] bool should_enter(const FoundFile& folder) const;
    void refuse_loop(const FoundFile& folder) const;
    void enter(const FoundFile& folder);
    bool is_repeat(const FoundFile& file);

    Exclusions exclusions_;
    WalkOptions options_;
    TreeWalk walk_;
    Root current_root_;
    std::vector<Root> unvisited_roots_; ///< The next one is last.
    /// The name of each root, and the file that has taken that name.
    std::map<std::string, std::optional<os::Inode>> root_names_;
    std::optional<FoundFile> folder_to_enter_;
};

} // namespace huff::cli::tar
