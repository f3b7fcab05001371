// The folder that an archive is extracted into, and the folders inside it.
//
// This is what keeps extraction inside: every folder is reached from the top one component at a
// time, by descriptor and never through a symlink, and members are then created by their last
// component alone. Nothing that an archive creates can redirect a later member.
#pragma once

#include "io/descriptor.hpp"

#include <sys/types.h>

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace huff::cli::tar {

struct Owner {
    uid_t user = 0;
    gid_t group = 0;
};

struct FolderMetadata {
    mode_t mode = 0;
    timespec modified{};
    std::optional<Owner> owner;
};

/// Names are plain ones without "..". Failures blame `member`.
class TargetFolder {
public:
    /// Creates `path` if it is missing.
    explicit TargetFolder(const std::string& path);

    /// Opens a folder, creating whatever is missing on the way.
    [[nodiscard]] Descriptor open(std::string_view folder, std::string_view member);

    /// Makes it the working directory.
    void enter(const std::string& folder, std::string_view member);

    /// Creates a folder that is a member. One that was there before is merged into, and gets the
    /// metadata only with `overwrite`.
    void add_folder(const std::string& name, const FolderMetadata& metadata, bool overwrite);

    /// Gives the folders their metadata. That comes last, since adding a file changes a folder's
    /// time and may be forbidden by its mode. Reports each failure and returns their number.
    std::size_t finish();

private:
    Descriptor open_child(const Descriptor& parent, const std::string& leaf,
                          const std::string& name, std::string_view member);
    void apply(const std::string& name, const FolderMetadata& metadata);

    Descriptor top_;
    std::optional<std::string> entered_;
    /// The folders that are ours to change. Sorted backwards, each comes before its parent.
    std::map<std::string, std::optional<FolderMetadata>, std::greater<>> own_folders_;
};

} // namespace huff::cli::tar
