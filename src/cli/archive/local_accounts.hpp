// Which of this system's users and groups an archive means.
#pragma once

#include "archive/acl.hpp"
#include "archive/reading/member.hpp"

#include <map>

namespace huff::cli::tar {

/// An account's name counts if this system knows it, and otherwise the stored number.
class LocalAccounts {
public:
    /// With `prefers_numbers`, a name counts only where no number is stored.
    explicit LocalAccounts(bool prefers_numbers) : prefers_numbers_(prefers_numbers) {}

    std::int64_t user_id(const Account& user) { return id_of(user, false); }
    std::int64_t group_id(const Account& group) { return id_of(group, true); }

    /// Gives the entries this system's numbers. Stops at an account that has none, and returns its
    /// name.
    std::optional<std::string> localize(Acl& acl);

private:
    using KnownIds = std::map<std::string, std::optional<std::int64_t>>;

    std::int64_t id_of(const Account& account, bool is_group);
    std::optional<std::int64_t> look_up(const std::string& name, bool is_group);

    bool prefers_numbers_;
    KnownIds users_;
    KnownIds groups_;
};

} // namespace huff::cli::tar
