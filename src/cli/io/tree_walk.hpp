// Visiting the files in a folder and below it, in an order that does not depend on the file system.
#pragma once

#include "failure.hpp"
#include "os/file.hpp"

#include <optional>
#include <string>
#include <vector>

namespace huff::cli {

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

struct FoundFile {
    std::string name; ///< It starts with the name of the root, unless that is ".".
    std::string path; ///< For messages: starts as the user typed it.
    os::Handle folder = os::working_folder; ///< Valid until the walk moves on.
    std::string leaf;                       ///< The file's path from `folder`.
    os::Symlink symlink = os::Symlink::itself;
    bool is_root = false; ///< Whether the user named it.
    os::Status status{};  ///< Filled in by examine().

    [[nodiscard]] os::Path location() const { return {folder, leaf}; }
    [[nodiscard]] os::Error examine();

    os::Result<os::File> open(os::OpenFor purpose) const {
        return os::open(location(), purpose, symlink);
    }

    /// Throws for the error of a call on this file: FileChanged if it is no longer what its folder
    /// listed, and otherwise FailedRead.
    [[noreturn]] void fail(std::string_view action, os::Error error) const;

    /// The value of a call on this file, or else fail().
    template <class Value>
    [[nodiscard]] Value checked(os::Result<Value> result, std::string_view action) const {
        if (!result) {
            fail(action, result.error());
        }
        return std::move(*result);
    }
};

/// Goes depth first through the folders that the caller enters, and through each in the order of
/// its names' bytes, as `tar --sort=name` does. Paths may be of any length, since each folder is
/// opened from its parent, and trees may be of any depth, since only a few folders stay open.
class TreeWalk {
public:
    /// Makes `leaves` come next. They are names in `folder`, which is open as `opened`, and which
    /// is a root or the latest result of next().
    void enter(const FoundFile& folder, os::File opened, std::vector<std::string> leaves);

    /// The next file, not yet examined; nothing at the end. Throws as FoundFile::fail() does if a
    /// folder has been lost meanwhile, and can then go on.
    std::optional<FoundFile> next();

    /// The folder with this inode, if the walk is inside it. A symlink that leads there is a loop.
    [[nodiscard]] const FoundFile* folder_above(os::Inode inode) const;

private:
    struct EnteredFolder {
        FoundFile found;
        os::File opened;                    ///< Closed while the walk is far below.
        std::vector<std::string> unvisited; ///< The next one is last.
    };

    void reopen_folders();
    void close_folder_above(std::size_t depth);

    std::vector<EnteredFolder> folders_; ///< From the root down to where the walk is.
};

} // namespace huff::cli
