// `huff l --compare`: how the files on disk differ from an archive's latest members.
#pragma once

#include "archive/base_folder.hpp"
#include "archive/comparing/latest_members.hpp"
#include "archive/local_accounts.hpp"
#include "archive/reading/archive_input.hpp"
#include "archive/reading/list.hpp"
#include "io/tree_walk.hpp"

#include <map>
#include <string_view>
#include <vector>

namespace huff::cli::tar {

/// Those that Aspects gives, "content" and "hardlink"; or else just missing_on_disk.
using Differences = std::vector<std::string_view>;
inline constexpr std::string_view missing_on_disk = "missing";

class DiskComparison {
public:
    /// Reads all headers of `archive`, to learn which members are the latest. A pipe is copied
    /// first, since it has to be read again.
    DiskComparison(InputFile& archive, const ListRequest& request);

    /// `member` is the one that `input` has just read. It has no differences if a later member
    /// replaces it. Throws a Failure if the file cannot be read.
    Differences differences(const Member& member, ArchiveInput& input);

private:
    /// The file on disk that was first compared with a stored file that has hard links.
    struct FirstName {
        os::Inode inode;
        Differences differences;
    };

    std::optional<FoundFile> find_on_disk(const std::string& name);
    Differences compare(const FoundFile& found, Member member, TarReader& reader);
    bool has_same_content(const FoundFile& found, TarReader& reader);

    const ListRequest& request_;
    BaseFolder base_;
    LatestMembers latest_{/*with_xattrs=*/false};
    LocalAccounts accounts_;
    std::map<FileId, FirstName> first_names_;
    /// The folder that was opened last, which the next member is likely to be in.
    std::optional<std::string> folder_name_;
    os::File folder_;
    std::vector<std::byte> buffer_;
};

} // namespace huff::cli::tar
