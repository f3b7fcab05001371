// POSIX access control lists: as text in a tar, and as the extended attribute that Linux takes.
#pragma once

#include <sys/types.h>

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace huff::cli::tar {

struct AclEntry {
    /// The values, and their order, are those of Linux.
    enum class Tag { owner = 1, user = 2, owning_group = 4, group = 8, mask = 16, other = 32 };

    [[nodiscard]] bool names_account() const { return tag == Tag::user || tag == Tag::group; }

    Tag tag = Tag::other;
    unsigned rights = 0; ///< Read, write and execute, as the low three bits of a mode.
    /// An entry for a user or a group has a name, a number or both.
    std::string name{};
    std::optional<std::uint32_t> id{};
};

/// Empty if a file has none.
using Acl = std::vector<AclEntry>;

/// Entries such as "user:ann:rw-", parted by commas or line ends. A fourth field may give the
/// account's number, as star and libarchive write it. Nothing if the text is malformed.
[[nodiscard]] std::optional<Acl> parse_acl_text(std::string_view text);
[[nodiscard]] std::string format_acl_text(const Acl& acl);

[[nodiscard]] std::optional<Acl> parse_acl_xattr(std::string_view bytes);
/// Every entry that names an account must have its number.
[[nodiscard]] std::string format_acl_xattr(Acl acl);

/// The mode that a file with this list shows, whose group bits are the list's mask.
[[nodiscard]] mode_t mode_with_acl(mode_t mode, const Acl& acl);

/// The widest mode that, without the list, lets nobody do more than the list did.
[[nodiscard]] mode_t mode_without_acl(mode_t mode, const Acl& acl);

/// Takes from the list what a chmod to `mode` would.
void limit_acl(Acl& acl, mode_t mode);

} // namespace huff::cli::tar
