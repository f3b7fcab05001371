// The files under some paths, in an order that does not depend on the file system.
#pragma once

#include "archive/exclusions.hpp"
#include "io/descriptor.hpp"

#include <dirent.h>

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace huff::cli::tar {

struct FoundFile {
    std::string name; ///< Its plain name as a member.
    std::string path; ///< For messages: starts as the user typed it.
    int folder = -1;  ///< With `leaf`, for openat(). Valid until the walk moves on.
    std::string leaf;
    FileStatus status{}; ///< Of a symlink itself.
};

/// Visits a folder and then its contents, sorted by their bytes, as `tar --sort=name` does.
/// It goes by descriptors and follows no symlink, so paths may be of any length.
class TreeWalk {
public:
    /// Relative paths start at the descriptor `base`. What they share is visited once.
    TreeWalk(int base, const std::vector<std::string>& paths, Exclusions exclusions);

    /// Nothing at the end. Throws a Failure for what cannot be read; the walk can then go on.
    std::optional<FoundFile> next();

private:
    struct CloseFolder {
        void operator()(DIR* stream) const { ::closedir(stream); }
    };
    struct OpenFolder {
        std::unique_ptr<DIR, CloseFolder> stream;
        std::string name;
        std::string path;
        std::vector<std::string> unvisited; ///< The next one is last.
    };

    void enter(const FoundFile& folder);
    std::optional<FoundFile> next_candidate();
    bool is_repeat(const FoundFile& file);

    Exclusions exclusions_;
    std::vector<FoundFile> unvisited_roots_; ///< The next one is last.
    /// The name of each root, and the file that has taken that name.
    std::map<std::string, std::optional<FileStatus>> root_names_;
    std::vector<OpenFolder> open_folders_;
    std::optional<FoundFile> folder_to_enter_;
};

} // namespace huff::cli::tar
