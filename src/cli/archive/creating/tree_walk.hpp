// The files under some paths, in an order that does not depend on the file system.
#pragma once

#include "archive/exclusions.hpp"
#include "failure.hpp"
#include "io/descriptor.hpp"

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace huff::cli::tar {

/// A file changed or vanished under the walk, which is to be expected in a live folder.
class FileChanged : public Failure {
public:
    using Failure::Failure;
};

/// A file or folder cannot be read, or a path that the user named is missing.
class FailedRead : public Failure {
public:
    using Failure::Failure;
};

struct WalkOptions {
    bool follows_symlinks = false;
    bool enters_folders = true;
    bool stays_on_file_system = false; ///< A folder on another one is visited, but not entered.
    bool skips_caches = false; ///< Of a folder with a CACHEDIR.TAG, only that file is visited.
};

struct FoundFile {
    std::string name; ///< Its normalized name as a member.
    std::string path; ///< For messages: starts as the user typed it.
    int folder = -1;  ///< With `leaf`, for openat(). Valid until the walk moves on.
    std::string leaf;
    FileStatus status{}; ///< Of a symlink itself, unless it is followed.
    bool follows_symlink = false;
    bool is_root = false;   ///< Whether the user named it.
    bool is_entered = true; ///< If it is a folder, and the options allow it.

    /// Opens it. On failure the result is not open, and errno says why.
    [[nodiscard]] Descriptor open(int flags) const;

    /// Throws for the errno value of a call on this file: FileChanged if it is no longer what its
    /// folder listed, and otherwise FailedRead.
    [[noreturn]] void fail(std::string_view action, int error) const;
};

/// Visits a folder and then its contents, sorted by their bytes, as `tar --sort=name` does.
/// Paths may be of any length, since it opens each folder from its parent, and trees may be of any
/// depth, since it keeps only a few folders open.
class TreeWalk {
public:
    /// Relative paths start at the descriptor `base`. What they share is visited once.
    /// `bare_folders` are further paths, which are visited but not entered.
    TreeWalk(int base, const std::vector<std::string>& paths,
             const std::vector<std::string>& bare_folders, Exclusions exclusions,
             WalkOptions options);

    /// Nothing at the end. Throws a Failure for what cannot be read; the walk can then go on.
    std::optional<FoundFile> next();

    /// Whether the named folder that the walk is in has itself been removed or moved.
    [[nodiscard]] bool has_lost_root() const;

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
    [[nodiscard]] bool should_enter(const FoundFile& folder) const;
    void refuse_loop(const FoundFile& folder) const;
    bool is_repeat(const FoundFile& file);

    Exclusions exclusions_;
    WalkOptions options_;
    std::optional<FoundFile> current_root_;
    std::vector<FoundFile> unvisited_roots_; ///< The next one is last.
    /// The name of each root, and the file that has taken that name.
    std::map<std::string, std::optional<FileStatus>> root_names_;
    std::vector<EnteredFolder> folders_; ///< From a root down to where the walk is.
    std::optional<FoundFile> folder_to_enter_;
};

} // namespace huff::cli::tar
