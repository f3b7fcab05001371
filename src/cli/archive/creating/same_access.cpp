#include "archive/creating/same_access.hpp"

#include "archive/acl.hpp"
#include "failure.hpp"
#include "io/borrowed_file.hpp"
#include "io/copy.hpp"
#include "io/metadata.hpp"
#include "io/xattrs.hpp"

#include <fmt/core.h>

#include <fcntl.h>
#include <grp.h>
#include <pwd.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <map>
#include <system_error>

namespace huff::cli::tar {
namespace {

/// Who may do what with a file. Rights are the three bits of a mode, after any mask.
struct Rights {
    Rights(mode_t mode, const Acl& acl)
        : owner(mode >> 6U & 7U), group(mode >> 3U & 7U), other(mode & 7U) {
        // The mode's group bits are the list's mask. If they are 0, Linux ignores the list.
        const unsigned mask = group;
        for (const AclEntry& entry : mask == 0 ? Acl() : acl) {
            if (entry.tag == AclEntry::Tag::owning_group) {
                group = entry.rights & mask;
            } else if (entry.names_account()) {
                (entry.tag == AclEntry::Tag::user ? users : groups)[*entry.id] =
                    entry.rights & mask;
            }
        }
    }

    /// Whether `holds` is true of the rights of every group that has any of its own.
    template <class Test>
    [[nodiscard]] bool all_groups(Test holds) const {
        return holds(group) && std::all_of(groups.begin(), groups.end(),
                                           [&](const auto& named) { return holds(named.second); });
    }

    void change_owner(uid_t from, uid_t to, unsigned rights_of_new_owner) {
        users.erase(to);
        users.erase(from);
        if (owner != other || !all_groups([&](unsigned rights) { return rights == owner; })) {
            users[from] = owner;
        }
        owner = rights_of_new_owner;
    }

    /// Returns false if no list can keep everybody's rights.
    bool change_group(gid_t from, gid_t to) {
        // A user gets the rights of all their groups, and those of "other" only if they are in
        // none. So an entry that repeats "other" is harmless only if no group is denied any of
        // those.
        const bool none_is_denied =
            all_groups([&](unsigned rights) { return (other & ~rights) == 0; });
        groups[from] |= group;
        const auto named = groups.extract(to);
        group = named ? named.mapped() : other;
        if (none_is_denied && groups[from] == other) {
            groups.erase(from);
        }
        return named || none_is_denied;
    }

    /// Empty if the mode says it all.
    [[nodiscard]] Acl acl() const {
        if (users.empty() && groups.empty()) {
            return {};
        }
        Acl list{{AclEntry::Tag::owner, owner},
                 {AclEntry::Tag::owning_group, group},
                 {AclEntry::Tag::other, other}};
        unsigned mask = group | other;
        for (const auto& [id, rights] : users) {
            list.push_back({AclEntry::Tag::user, rights, "", id});
            mask |= rights;
        }
        for (const auto& [id, rights] : groups) {
            list.push_back({AclEntry::Tag::group, rights, "", id});
            mask |= rights;
        }
        list.push_back({AclEntry::Tag::mask, mask});
        return list;
    }

    /// Without a list.
    [[nodiscard]] mode_t mode() const {
        return static_cast<mode_t>(owner << 6U | group << 3U | other);
    }

    unsigned owner;
    unsigned group;
    unsigned other;
    std::map<std::uint32_t, unsigned> users;
    std::map<std::uint32_t, unsigned> groups;
};

bool is_in_group(uid_t user_id, gid_t group_id) {
    const passwd* const user = ::getpwuid(user_id);
    if (user == nullptr || user->pw_gid == group_id) {
        return user != nullptr;
    }
    const std::string name = user->pw_name;
    const group* const found = ::getgrgid(group_id);
    for (char** member = found == nullptr ? nullptr : found->gr_mem;
         member != nullptr && *member != nullptr; ++member) {
        if (name == *member) {
            return true;
        }
    }
    return false;
}

/// Whether all whom the list would name have the same rights by the mode alone, as when the
/// members of a group share an archive.
bool mode_is_enough(const Rights& rights, gid_t group) {
    return rights.groups.empty() &&
           std::all_of(rights.users.begin(), rights.users.end(), [&](const auto& user) {
               return user.first == 0 ||
                      (user.second == rights.group && is_in_group(user.first, group));
           });
}

/// Sets as much of the owner and the group as is allowed.
void try_to_keep_owner(const FileStatus& old, int file, const std::string& path) {
    if (!copy_owner(old, file) && errno != EPERM && errno != EACCES && errno != EINVAL &&
        errno != ENOTSUP && errno != ENOSYS) {
        throw Failure(path, "keep its owner", errno);
    }
}

Acl read_acl(int file, const std::string& path) {
    const std::optional<std::string> bytes = FileXattrs(file).get(access_acl_xattr);
    if (!bytes && is_absent_xattr(errno)) {
        return {};
    }
    const int error = bytes ? EINVAL : errno;
    std::optional<Acl> acl = bytes ? parse_acl_xattr(*bytes) : std::nullopt;
    if (!acl) {
        throw Failure(path, "read its access control list", error);
    }
    return std::move(*acl);
}

/// A list sets the mode too. Without one, any that the folder has handed down is removed.
/// Returns 0 or an errno value.
int set_rights(int file, mode_t mode, const Acl& acl, const std::string& path) {
    const FileXattrs xattrs(file);
    if (!acl.empty()) {
        return xattrs.set(access_acl_xattr, format_acl_xattr(acl)) == 0 ? 0 : errno;
    }
    // A file system that has no modes refuses to set one, but gives both files the same.
    const bool is_set =
        xattrs.remove(access_acl_xattr) == 0 &&
        ((status_of(file, path).st_mode & mode_bits) == mode || ::fchmod(file, mode) == 0);
    return is_set ? 0 : errno;
}

[[noreturn]] void refuse_other_owner(const FileStatus& old, const std::string& path,
                                     std::string_view obstacle) {
    throw Failure(path, fmt::format("nothing was added, as somebody would lose or gain access: "
                                    "you cannot give a file to {}:{}, and {}; append as that user "
                                    "and group, or as root",
                                    old.st_uid, old.st_gid, obstacle));
}

} // namespace

void give_same_access(int old_file, int new_file, const std::string& path) {
    const FileStatus old = status_of(old_file, path);
    const Acl old_acl = read_acl(old_file, path);
    // Set-id bits are left out: they were granted to a program, which an archive is not.
    const mode_t old_mode = old.st_mode & (S_IRWXU | S_IRWXG | S_IRWXO);

    // The owner comes first, or the rights would apply to the wrong group for a moment.
    try_to_keep_owner(old, new_file, path);
    const FileStatus now = status_of(new_file, path);
    const BorrowedFile borrowed(new_file);
    copy_xattrs(old_file, new_file);
    if (now.st_uid == old.st_uid && now.st_gid == old.st_gid) {
        if (const int error = set_rights(new_file, old_mode, old_acl, path)) {
            throw Failure(path, "keep its permissions, so nothing was added", error);
        }
        return;
    }

    Rights rights(old_mode, old_acl);
    if (now.st_gid != old.st_gid && !rights.change_group(old.st_gid, now.st_gid)) {
        refuse_other_owner(old, path, "a group is denied what others may do");
    }
    if (now.st_uid != old.st_uid) {
        const bool may_execute = ::faccessat(AT_FDCWD, path.c_str(), X_OK, AT_EACCESS) == 0;
        rights.change_owner(old.st_uid, now.st_uid,
                            S_IROTH | S_IWOTH | (may_execute ? S_IXOTH : 0));
    }
    int error = set_rights(new_file, rights.mode(), rights.acl(), path);
    if (error != 0 && mode_is_enough(rights, now.st_gid)) {
        error = set_rights(new_file, rights.mode(), {}, path);
    }
    if (error != 0) {
        refuse_other_owner(old, path,
                           fmt::format("an access control list cannot make up for that ({})",
                                       std::generic_category().message(error)));
    }
}

} // namespace huff::cli::tar
