// What is left of an archive's members once the later ones have replaced the earlier.
//
// It is what extraction ends with: a file that takes a folder's name replaces all in the folder
// too, and a member inside a file turns that into a folder.
#pragma once

#include "tar/member.hpp"
#include "tar/name_table.hpp"

#include <set>
#include <string_view>

namespace huff::cli::tar {

/// It takes about 70 bytes for each name.
class LatestMembers {
public:
    struct Entry {
        std::uint64_t offset = 0; ///< Where the member starts in the tar.
        /// This and the next two are those of the file that a hard link stands for. A folder has
        /// no_file, and so has a hard link to nothing.
        FileId file = no_file;
        std::uint64_t metadata_hash = 0; ///< From Aspects::hash().
        os::FileType type = os::FileType::unknown;
        bool is_replaced_by_folder = false;
        /// Members inside this name that start before this offset have been replaced by a file.
        std::uint64_t emptied_at = 0;
    };

    /// `with_xattrs` is for Aspects.
    explicit LatestMembers(bool with_xattrs) : with_xattrs_(with_xattrs) {}

    /// The members must come in order.
    void add(const Member& member, std::uint64_t offset);

    /// Null if no member has this normalized name, or if the last that had has been replaced.
    [[nodiscard]] const Entry* find(std::string_view name) const;

    /// Whether any member is a hard link to this file.
    [[nodiscard]] bool is_linked(FileId file) const { return linked_.contains(file); }

private:
    bool with_xattrs_;
    NameTable<Entry> entries_;
    std::set<FileId> linked_;
};

} // namespace huff::cli::tar
