// What an archive says about one of its members.
#pragma once

#include "archive/extended_attributes.hpp"
#include "archive/libarchive.hpp"
#include "archive/raw_headers.hpp"

#include <sys/stat.h>

#include <cstdint>
#include <functional>
#include <map>
#include <string>

namespace huff::cli::tar {

/// A file is known by the offset of the member that holds its content.
using FileId = std::uint64_t;

/// Stands for no file in tables, where an optional would double the size.
inline constexpr FileId no_file = ~FileId{0};

/// A user or a group.
struct Account {
    std::int64_t id = 0;
    std::string name;
};

/// Names are the stored bytes.
struct Member {
    std::string name;
    mode_t type = 0; ///< S_IFREG, S_IFDIR and so on, or 0 for a hard link.
    bool is_hard_link = false;
    std::string link_target; ///< Of a hard or symbolic link.
    mode_t mode = 0;         ///< As stored. The mask of an access control list may differ from it.
    std::uint64_t size = 0;  ///< Holes included.
    timespec modified{};
    Account user;
    Account group;
    dev_t device = 0;
    ExtendedAttributes extended;
};

/// The values of pax records by their keys.
using PaxValues = std::map<std::string, std::string, std::less<>>;

/// Applies the records that Member has fields for, and returns whether there were any.
bool update_values(PaxValues& values, const std::vector<PaxRecord>& records);

/// Joins libarchive's reading of the headers with the raw one. `values` are the global ones.
[[nodiscard]] Member describe_member(archive_entry* entry, const RawHeaders& headers,
                                     PaxValues values);

/// After a warning from libarchive: whether the member's name and content are still certain.
/// A warning does not say what it is about, and may have overwritten another, so this checks the
/// headers again.
[[nodiscard]] bool is_sound(const Member& member, const RawHeaders& headers);

} // namespace huff::cli::tar
