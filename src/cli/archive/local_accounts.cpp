#include "archive/local_accounts.hpp"

namespace huff::cli::tar {
namespace {

os::AccountKind kind_of(const os::AclEntry& entry) {
    return entry.tag == os::AclEntry::Tag::group ? os::AccountKind::group : os::AccountKind::user;
}

} // namespace

std::optional<std::string> LocalAccounts::localize(os::Acl& acl) {
    for (os::AclEntry& entry : acl) {
        if (!entry.names_account() || (entry.id && prefers_numbers_)) {
            continue;
        }
        if (const auto id = look_up(kind_of(entry), entry.name)) {
            entry.id = id;
        } else if (!entry.id) {
            return entry.name;
        }
    }
    return std::nullopt;
}

void LocalAccounts::add_names(Member& member) {
    member.user.name = name_of(os::AccountKind::user, member.user.id);
    member.group.name = name_of(os::AccountKind::group, member.group.id);
    for (os::Acl* const acl : {&member.extended.access_acl, &member.extended.default_acl}) {
        for (os::AclEntry& entry : *acl) {
            if (entry.id) {
                entry.name = name_of(kind_of(entry), *entry.id);
            }
        }
    }
}

std::int64_t LocalAccounts::id_of(os::AccountKind kind, const Account& account) {
    const auto id = prefers_numbers_ ? std::nullopt : look_up(kind, account.name);
    return id ? *id : account.id;
}

std::optional<std::uint32_t> LocalAccounts::look_up(os::AccountKind kind, const std::string& name) {
    const auto [entry, is_new] = ids_.try_emplace({kind, name});
    if (is_new && !name.empty()) {
        entry->second = os::account_id(kind, name);
    }
    return entry->second;
}

const std::string& LocalAccounts::name_of(os::AccountKind kind, std::int64_t id) {
    const auto [entry, is_new] = names_.try_emplace({kind, id});
    if (is_new) {
        entry->second = os::account_name(kind, static_cast<std::uint32_t>(id));
    }
    return entry->second;
}

} // namespace huff::cli::tar
