// The files under some paths, in an order that does not depend on the file system.
#pragma once

#include "archive/exclusions.hpp"
#include "io/descriptor.hpp"

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace huff::cli::tar {

struct FoundFile {
    std::string name; ///< Its plain name as a member.
    std::string path; ///< For messages: starts as the user typed it.
    int folder = -1;  ///< With `leaf`, for openat(). Valid until the walk moves on.
    std::string leaf;
    FileStatus status{}; ///< Of a symlink itself, unless it is followed.
    bool follows_symlink = false;

    /// Opens it. On failure the result is not open, and errno says why.
    [[nodiscard]] Descriptor open(int flags) const;
};

/// Visits a folder and then its contents, sorted by their bytes, as `tar --sort=name` does.
/// It goes by descriptors, so paths may be of any length, and keeps few open, so of any depth.
class TreeWalk {
public:
    /// Relative paths start at the descriptor `base`. What they share is visited once.
    TreeWalk(int base, const std::vector<std::string>& paths, Exclusions exclusions,
             bool follows_symlinks);

    /// Nothing at the end. Throws a Failure for what cannot be read; the walk can then go on.
    std::optional<FoundFile> next();

private:
    struct EnteredFolder {
        FoundFile found;
        Descriptor descriptor;              ///< Closed while the walk is far below.
        std::vector<std::string> unvisited; ///< The next one is last.
    };

    void enter(const FoundFile& folder);
    void reopen_folders();
    void close_folder_above(std::size_t level);
    std::optional<FoundFile> next_candidate();
    void refuse_loop(const FoundFile& folder) const;
    bool is_repeat(const FoundFile& file);

    Exclusions exclusions_;
    std::vector<FoundFile> unvisited_roots_; ///< The next one is last.
    /// The name of each root, and the file that has taken that name.
    std::map<std::string, std::optional<FileStatus>> root_names_;
    std::vector<EnteredFolder> folders_; ///< From a root down to where the walk is.
    std::optional<FoundFile> folder_to_enter_;
};

} // namespace huff::cli::tar
