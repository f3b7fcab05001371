// The folder that an archive is extracted into, and the folders inside it.
//
// This is what keeps extraction inside: every folder is reached from the top one component at a
// time, from its open parent and never through a symlink, and members are then created by their
// last component alone. Nothing that an archive creates can redirect a later member.
#pragma once

#include "archive/extracting/attributes.hpp"
#include "io/destination.hpp"

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace huff::cli::tar {

/// Where a member goes. It keeps the member's folder open.
struct Place {
    std::shared_ptr<const os::File> folder;
    Destination destination;
};

/// Names are normalized, and without "..".
class TargetFolder {
public:
    /// Creates `path` if it is missing. With `force`, the user's own read-only folders inside it
    /// are made writable until finish(). `archive_file` is never replaced.
    TargetFolder(const std::string& path, bool force, const os::Status& archive_file);

    /// Creates whatever folders are missing on the way to `name`.
    [[nodiscard]] Place place_of(const std::string& name);

    /// Throws unless a member that is no folder may take the name. Any thread may call this.
    void check_vacancy(const Destination& destination, bool overwrite) const;

    /// Creates a folder that is a member. One that was there before is merged into, and gets the
    /// attributes only with `overwrite`.
    void add_folder(const std::string& name, const Attributes& attributes, bool overwrite);

    /// The type of what has this name, if anything has.
    [[nodiscard]] std::optional<os::FileType> type_of(const std::string& name);

    /// Whether this is a folder below the top one that was not there before the extraction.
    [[nodiscard]] bool has_created(const std::string& name) const;

    /// The names of all that is directly in a folder.
    [[nodiscard]] std::vector<std::string> contents_of(const std::string& folder);

    /// Removes a file, or an empty folder for which has_created() holds.
    void remove(const std::string& name);

    /// Gives the folders their attributes. That comes last, since adding a file changes a folder's
    /// time and may be forbidden by its mode. Reports each failure and returns their number.
    std::size_t finish();

private:
    using Folder = std::shared_ptr<const os::File>;

    /// What is left to do about a folder that is ours to change.
    struct Deferred {
        std::optional<Attributes> attributes;
        std::optional<os::Mode> mode_before_unlocking;
        bool existed = false;
    };

    Folder open(const std::string& folder, std::string_view member);
    os::File open_child(os::Handle parent, const std::string& leaf, const std::string& name,
                        std::string_view member);
    void unlock(os::Handle parent, const std::string& leaf, const std::string& name);
    void check_replaceable(const std::string& name, const os::Status& existing,
                           bool overwrite) const;
    os::File open_to_read(const std::string& folder, std::string_view action);
    void apply(const std::string& name, const Deferred& deferred);

    bool force_;
    os::Status archive_file_;
    Folder top_;
    /// The folder that was opened last, which the next member is likely to be in or under.
    Folder current_;
    std::string current_name_;
    /// The folders that we created or may change. They are sorted backwards, so that finish()
    /// handles each before its parent.
    std::map<std::string, Deferred, std::greater<>> own_folders_;
};

} // namespace huff::cli::tar
