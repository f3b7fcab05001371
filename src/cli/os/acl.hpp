// POSIX access control lists, and the extended attributes in which Linux keeps them.
#pragma once

#include "os/status.hpp"

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace huff::cli::os {

inline constexpr const char* access_acl_xattr = "system.posix_acl_access";
inline constexpr const char* default_acl_xattr = "system.posix_acl_default";

struct AclEntry {
    /// The values, and their order, are those of Linux.
    enum class Tag { owner = 1, user = 2, owning_group = 4, group = 8, mask = 16, other = 32 };

    /// The number that Linux stores in an entry which names no account.
    static constexpr std::uint32_t no_account = 0xFFFF'FFFF;

    [[nodiscard]] bool names_account() const { return tag == Tag::user || tag == Tag::group; }

    Tag tag = Tag::other;
    unsigned rights = 0; ///< Any of read_right, write_right and execute_right.
    /// An entry for a user or a group has a name, a number or both.
    std::string name{};
    std::optional<std::uint32_t> id{};
};

/// Empty if a file has none.
using Acl = std::vector<AclEntry>;

[[nodiscard]] std::optional<Acl> parse_acl_xattr(std::string_view bytes);
/// Every entry that names an account must have its number.
[[nodiscard]] std::string format_acl_xattr(Acl acl);

/// The mode that a file with this list shows, whose group bits are the list's mask.
[[nodiscard]] Mode mode_with_acl(Mode mode, const Acl& acl);

/// The widest mode that, without the list, lets nobody do more than the list did.
[[nodiscard]] Mode mode_without_acl(Mode mode, const Acl& acl);

/// Takes from the list what a chmod to `mode` would.
void limit_acl(Acl& acl, Mode mode);

} // namespace huff::cli::os
