#include "os/accounts.hpp"

#include <grp.h>
#include <pwd.h>
#include <unistd.h>

#if defined(HUFF_STANDALONE) && defined(__GLIBC__)
#include <nss.h>

// For any source but the files in /etc, glibc loads a module, which crashes a static program unless
// it comes from the very same glibc.
[[maybe_unused]] static const bool reads_only_files =
    ::__nss_configure_lookup("passwd", "files") == 0 &&
    ::__nss_configure_lookup("group", "files") == 0;
#endif

namespace huff::cli::os {

std::uint32_t current_user() {
    static const uid_t user = ::geteuid();
    return user;
}

std::optional<std::uint32_t> account_id(AccountKind kind, const std::string& name) {
    if (kind == AccountKind::user) {
        const passwd* const user = ::getpwnam(name.c_str());
        return user == nullptr ? std::nullopt : std::optional(user->pw_uid);
    }
    const group* const found = ::getgrnam(name.c_str());
    return found == nullptr ? std::nullopt : std::optional(found->gr_gid);
}

std::string account_name(AccountKind kind, std::uint32_t id) {
    if (kind == AccountKind::user) {
        const passwd* const user = ::getpwuid(id);
        return user == nullptr ? "" : user->pw_name;
    }
    const group* const found = ::getgrgid(id);
    return found == nullptr ? "" : found->gr_name;
}

bool is_in_group(std::uint32_t user, std::uint32_t group) {
    const passwd* const account = ::getpwuid(user);
    if (account == nullptr) {
        return false;
    }
    if (account->pw_gid == group) {
        return true;
    }
    const std::string name = account->pw_name;
    const auto* const found = ::getgrgid(group);
    for (char** member = found == nullptr ? nullptr : found->gr_mem;
         member != nullptr && *member != nullptr; ++member) {
        if (name == *member) {
            return true;
        }
    }
    return false;
}

} // namespace huff::cli::os
