// The files that `huff a --update` need not store again.
#pragma once

#include "archive/comparing/latest_members.hpp"
#include "archive/creating/hard_links.hpp"
#include "archive/creating/new_member.hpp"

#include <map>

namespace huff::cli::tar {

/// It goes by metadata alone, and opens no regular file.
class UnchangedFiles {
public:
    /// `stored` must outlive this object.
    UnchangedFiles(const LatestMembers& stored, MetadataOptions options, bool follows_symlinks)
        : stored_(stored), options_(options), hard_links_(follows_symlinks) {}

    /// Must be given each file of the walk in turn. Throws as FoundFile::fail() does.
    bool has(const FoundFile& found);

private:
    const LatestMembers& stored_;
    MetadataOptions options_;
    HardLinks hard_links_;
    /// For each stored file that has hard links, the first name on disk that has matched it.
    std::map<FileId, NameHash> first_names_;
};

} // namespace huff::cli::tar
