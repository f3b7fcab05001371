#include "archive/extracting/attribute_policy.hpp"

#include "io/descriptor.hpp"
#include "ui/escape.hpp"

#include <fmt/core.h>

#include <grp.h>
#include <pwd.h>

namespace huff::cli::tar {
namespace {

std::optional<std::int64_t> look_up_user(const char* name) {
    const passwd* const user = ::getpwnam(name);
    return user == nullptr ? std::nullopt : std::optional<std::int64_t>(user->pw_uid);
}

std::optional<std::int64_t> look_up_group(const char* name) {
    const group* const found = ::getgrnam(name);
    return found == nullptr ? std::nullopt : std::optional<std::int64_t>(found->gr_gid);
}

} // namespace

AttributePolicy::AttributePolicy(const ExtractRequest& request) : request_(request) {
    if (request.no_same_permissions) {
        const mode_t umask = ::umask(0);
        ::umask(umask);
        withheld_bits_ = static_cast<mode_t>(umask | S_ISUID | S_ISGID | S_ISVTX);
    } else if (!request.privileged) {
        withheld_bits_ = S_ISUID | S_ISGID;
    }
}

Attributes AttributePolicy::attributes_of(const Member& member) {
    Attributes attributes;
    attributes.mode = without(member.extended.safe_mode(member.mode), withheld_bits_);
    attributes.keeps_local_acls = request_.no_xattrs || request_.no_same_permissions;
    attributes.modified = member.modified;
    if (request_.privileged) {
        const auto id_of = [this](const Account& account, bool is_group) {
            return request_.numeric_owner ? account.id
                                          : local_id(account.name, is_group).value_or(account.id);
        };
        attributes.owner = Owner{id_of(member.user, false), id_of(member.group, true)};
    }
    if (!request_.no_xattrs && !member.extended.empty()) {
        attributes.rare = rare_attributes_of(member);
    }
    return attributes;
}

std::optional<std::int64_t> AttributePolicy::local_id(const std::string& name, bool is_group) {
    const auto [entry, is_new] = (is_group ? groups_ : users_).try_emplace(name);
    if (is_new && !name.empty()) {
        entry->second = (is_group ? look_up_group : look_up_user)(name.c_str());
    }
    return entry->second;
}

std::shared_ptr<const RareAttributes> AttributePolicy::rare_attributes_of(const Member& member) {
    const ExtendedAttributes& stored = member.extended;
    auto rare = std::make_shared<RareAttributes>();
    if (stored.has_malformed_acl) {
        rare->acl_problem = "it is malformed";
    } else {
        Acl access_acl = stored.access_acl;
        limit_acl(access_acl, without(mode_bits, withheld_bits_));
        rare->access_acl = local_acl(std::move(access_acl), rare->acl_problem);
        rare->default_acl = local_acl(stored.default_acl, rare->acl_problem);
    }
    for (const auto& [name, value] : stored.xattrs) {
        if (name.starts_with("user.")) {
            rare->user_xattrs.emplace_back(name, value);
        } else if (request_.privileged) {
            rare->privileged_xattrs.emplace_back(name, value);
        }
    }
    return rare;
}

/// The list as the system takes it. If an account in it is unknown, sets `problem` and returns no
/// list at all, since the entry may be one that shuts that account out.
std::string AttributePolicy::local_acl(Acl acl, std::string& problem) {
    for (AclEntry& entry : acl) {
        if (!entry.names_account() || (entry.id && request_.numeric_owner)) {
            continue;
        }
        if (const auto id = local_id(entry.name, entry.tag == AclEntry::Tag::group)) {
            entry.id = static_cast<std::uint32_t>(*id);
        } else if (!entry.id) {
            problem = fmt::format("this system has no account called {}", printable(entry.name));
            return {};
        }
    }
    return acl.empty() ? "" : format_acl_xattr(std::move(acl));
}

} // namespace huff::cli::tar
