#include "archive/creating/same_access.hpp"

#include "failure.hpp"
#include "io/checked_calls.hpp"
#include "io/metadata.hpp"
#include "os/accounts.hpp"
#include "os/acl.hpp"
#include "os/metadata.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace huff::cli::tar {
namespace {

/// Who may do what with a file. Rights are the three bits of a mode, after any mask.
struct Rights {
    Rights(os::ModeRights mode, const os::Acl& acl)
        : owner(mode.owner), group(mode.group), other(mode.other) {
        // The mode's group bits are the list's mask. If they are 0, Linux ignores the list.
        const unsigned mask = group;
        for (const os::AclEntry& entry : mask == 0 ? os::Acl() : acl) {
            if (entry.tag == os::AclEntry::Tag::owning_group) {
                group = entry.rights & mask;
            } else if (entry.names_account()) {
                (entry.tag == os::AclEntry::Tag::user ? users : groups)[*entry.id] =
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

    void change_owner(std::uint32_t from, std::uint32_t to, unsigned rights_of_new_owner) {
        users.erase(to);
        users.erase(from);
        if (owner != other || !all_groups([&](unsigned rights) { return rights == owner; })) {
            users[from] = owner;
        }
        owner = rights_of_new_owner;
    }

    /// Returns false if no list can keep everybody's rights.
    bool change_group(std::uint32_t from, std::uint32_t to) {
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
    [[nodiscard]] os::Acl acl() const {
        if (users.empty() && groups.empty()) {
            return {};
        }
        os::Acl list{{os::AclEntry::Tag::owner, owner},
                     {os::AclEntry::Tag::owning_group, group},
                     {os::AclEntry::Tag::other, other}};
        unsigned mask = group | other;
        for (const auto& [id, rights] : users) {
            list.push_back({os::AclEntry::Tag::user, rights, "", id});
            mask |= rights;
        }
        for (const auto& [id, rights] : groups) {
            list.push_back({os::AclEntry::Tag::group, rights, "", id});
            mask |= rights;
        }
        list.push_back({os::AclEntry::Tag::mask, mask});
        return list;
    }

    /// Without a list.
    [[nodiscard]] os::Mode mode() const { return os::mode_from({owner, group, other}); }

    unsigned owner;
    unsigned group;
    unsigned other;
    std::map<std::uint32_t, unsigned> users;
    std::map<std::uint32_t, unsigned> groups;
};

/// Whether all whom the list would name have the same rights by the mode alone, as when the
/// members of a group share an archive.
bool mode_is_enough(const Rights& rights, std::uint32_t group) {
    constexpr std::uint32_t root = 0; // It needs no entry, since it may do anything.
    return rights.groups.empty() &&
           std::all_of(rights.users.begin(), rights.users.end(), [&](const auto& user) {
               return user.first == root ||
                      (user.second == rights.group && os::is_in_group(user.first, group));
           });
}

/// Throws if the owner or the group was refused for another cause than that we may not set it.
void check_owner(const std::vector<os::Refusal>& refusals, const std::string& path) {
    for (const os::Refusal& refusal : refusals) {
        using enum os::Refusal::Attribute;
        const os::Error error = refusal.error;
        if ((refusal.attribute == user || refusal.attribute == group) && !os::is_forbidden(error) &&
            !os::is_unsupported(error) && error != std::errc::invalid_argument) {
            throw Failure(path, "keep its owner", error);
        }
    }
}

/// Without a list, any that the folder has handed down is removed.
os::Error set_rights(os::Handle file, const Rights& rights, const os::Acl& acl) {
    const os::Metadata metadata{.mode = acl.empty() ? rights.mode() : os::owner_only(rights.mode()),
                                .extended = std::make_shared<os::ExtendedMetadata>(
                                    os::ExtendedMetadata{.access_acl = acl})};
    return why_rights_differ(file, metadata, os::apply_metadata(file, metadata));
}

[[noreturn]] void refuse_other_owner(const os::Status& old, const std::string& path,
                                     std::string_view obstacle) {
    throw Failure(path, fmt::format("nothing was added, as somebody would lose or gain access: "
                                    "you cannot give a file to {}:{}, and {}; append as that user "
                                    "and group, or as root",
                                    old.user, old.group, obstacle));
}

} // namespace

void give_same_access(os::Handle old_file, os::Handle new_file, const std::string& path) {
    check(os::copy_native_access_rules(old_file, new_file), path,
          "keep its permissions, so nothing was added");
    const os::Status old = status_of(old_file, path);
    const os::Acl old_acl = checked(access_acl_of(old_file), path, "read its access control list");
    os::Metadata metadata = access_like(old, old_acl, xattrs_of(old_file));
    if (status_of(new_file, path).group == old.group) {
        metadata.group.reset(); // Some file systems refuse even to set the group that a file has.
    }
    const std::vector<os::Refusal> refusals = os::apply_metadata(new_file, metadata);
    check_owner(refusals, path);
    const os::Status now = status_of(new_file, path);
    if (now.user == old.user && now.group == old.group) {
        check(why_rights_differ(new_file, metadata, refusals), path,
              "keep its permissions, so nothing was added");
        return;
    }

    Rights rights(os::rights_in(old.mode), old_acl);
    if (now.group != old.group && !rights.change_group(old.group, now.group)) {
        refuse_other_owner(old, path, "a group is denied what others may do");
    }
    if (now.user != old.user) {
        // We have just opened the old file for reading and writing, so we had those two rights.
        const unsigned ours =
            os::read_right | os::write_right | (os::may_execute(path) ? os::execute_right : 0U);
        rights.change_owner(old.user, now.user, ours);
    }
    os::Error error = set_rights(new_file, rights, rights.acl());
    if (error && mode_is_enough(rights, now.group)) {
        error = set_rights(new_file, rights, {});
    }
    if (error) {
        refuse_other_owner(
            old, path,
            fmt::format("an access control list cannot make up for that ({})", error.message()));
    }
}

} // namespace huff::cli::tar
