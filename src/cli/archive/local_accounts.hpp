// Matching the users and groups in an archive with those of this system.
#pragma once

#include "os/accounts.hpp"
#include "tar/member.hpp"

#include <map>
#include <utility>

namespace huff::cli::tar {

/// An account's name counts if this system knows it, and otherwise the stored number.
class LocalAccounts {
public:
    /// With `prefers_numbers`, a name counts only where no number is stored.
    explicit LocalAccounts(bool prefers_numbers) : prefers_numbers_(prefers_numbers) {}

    std::int64_t user_id(const Account& user) { return id_of(os::AccountKind::user, user); }
    std::int64_t group_id(const Account& group) { return id_of(os::AccountKind::group, group); }

    /// Gives the entries this system's numbers. Stops at an account that has none, and returns its
    /// name.
    std::optional<std::string> localize(os::Acl& acl);

    /// Names the owner and the accounts in the lists of a member that has this system's numbers.
    void add_names(Member& member);

private:
    std::int64_t id_of(os::AccountKind kind, const Account& account);
    std::optional<std::uint32_t> look_up(os::AccountKind kind, const std::string& name);
    const std::string& name_of(os::AccountKind kind, std::int64_t id);

    bool prefers_numbers_;
    std::map<std::pair<os::AccountKind, std::string>, std::optional<std::uint32_t>> ids_;
    std::map<std::pair<os::AccountKind, std::int64_t>, std::string> names_;
};

} // namespace huff::cli::tar
