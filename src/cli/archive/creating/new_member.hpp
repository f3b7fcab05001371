// What an archive stores about a file, besides its content.
#pragma once

#include "archive/creating/file_content.hpp"

#include "tar/member.hpp"

#include <huff/range.hpp>

#include <string>
#include <vector>

namespace huff::cli::tar {

struct MetadataOptions {
    /// Access control lists included. The one that decides who may use the file is read either way.
    bool with_xattrs = true;
    /// Every mode is 755 or 644, and no access control list says otherwise.
    bool normalizes_modes = false;
};

struct NewMember {
    std::string name;
    os::Status status{};
    std::string symlink_target{};
    std::vector<Range> extents{}; ///< Where a sparse file has data. Empty for all others.
    ExtendedAttributes extended{};
    /// One for each extended attribute that cannot be read or stored.
    std::vector<std::string> warnings{};
};

/// `content` is the regular file itself if that is open, and otherwise null; this does not open it.
/// Throws as FoundFile::fail() does.
[[nodiscard]] NewMember describe_file(const FoundFile& found, const FileContent* content,
                                      MetadataOptions options);

/// The member that the file would become, with accounts by number alone.
[[nodiscard]] Member as_member(NewMember file);

} // namespace huff::cli::tar
