#include "archive/local_accounts.hpp"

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

std::int64_t LocalAccounts::id_of(const Account& account, bool is_group) {
    return prefers_numbers_ ? account.id : look_up(account.name, is_group).value_or(account.id);
}

std::optional<std::int64_t> LocalAccounts::look_up(const std::string& name, bool is_group) {
    const auto [entry, is_new] = (is_group ? groups_ : users_).try_emplace(name);
    if (is_new && !name.empty()) {
        entry->second = (is_group ? look_up_group : look_up_user)(name.c_str());
    }
    return entry->second;
}

std::optional<std::string> LocalAccounts::localize(Acl& acl) {
    for (AclEntry& entry : acl) {
        if (!entry.names_account() || (entry.id && prefers_numbers_)) {
            continue;
        }
        if (const auto id = look_up(entry.name, entry.tag == AclEntry::Tag::group)) {
            entry.id = static_cast<std::uint32_t>(*id);
        } else if (!entry.id) {
            return entry.name;
        }
    }
    return std::nullopt;
}

} // namespace huff::cli::tar
