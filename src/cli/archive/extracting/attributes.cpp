#include "archive/extracting/attributes.hpp"

#include "failure.hpp"
#include "io/descriptor.hpp"

#include <fmt/core.h>

#include <grp.h>
#include <pwd.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <system_error>

namespace huff::cli::tar {
namespace {

constexpr mode_t set_id_bits = S_ISUID | S_ISGID;

std::optional<std::int64_t> look_up_user(const char* name) {
    const passwd* const user = ::getpwnam(name);
    return user == nullptr ? std::nullopt : std::optional<std::int64_t>(user->pw_uid);
}

std::optional<std::int64_t> look_up_group(const char* name) {
    const group* const found = ::getgrnam(name);
    return found == nullptr ? std::nullopt : std::optional<std::int64_t>(found->gr_gid);
}

template <class KnownIds, class LookUp>
std::int64_t local_id(const Account& account, KnownIds& known, LookUp look_up) {
    const auto [entry, is_new] = known.try_emplace(account.name);
    if (is_new && !account.name.empty()) {
        entry->second = look_up(account.name.c_str());
    }
    return entry->second.value_or(account.id);
}

/// Calls `change` unless the number would be cut short, and so stand for somebody else.
template <class Change>
int with_id(std::int64_t id, Change change) {
    if (id < 0 || id >= unchanged_user) {
        errno = EOVERFLOW;
        return -1;
    }
    return change(static_cast<uid_t>(id));
}

/// The group comes before the mode that lets it in. The user comes after it, since not all who may
/// give a file away may change it then. Set-id bits come last, and only with the right owner.
template <class SetOwner, class SetMode, class SetTimes>
Refusal restore_in_order(const Attributes& attributes, SetOwner set_owner, SetMode set_mode,
                         SetTimes set_times) {
    const auto& [mode, modified, owner] = attributes;
    const auto set_group = [&](gid_t id) { return set_owner(unchanged_user, id); };
    const auto set_user = [&](uid_t id) { return set_owner(id, unchanged_group); };
    const std::array times{timespec{0, UTIME_OMIT}, modified};

    Refusal refusal;
    const bool has_group = owner && refusal.check(with_id(owner->group, set_group), "owner");
    refusal.check(set_mode(owner ? mode & ~set_id_bits : mode), "mode");
    refusal.check(set_times(times.data()), "time");
    const bool has_user = owner && refusal.check(with_id(owner->user, set_user), "owner");
    if (has_group && has_user && (mode & set_id_bits) != 0) {
        refusal.check(set_mode(mode), "mode");
    }
    return refusal;
}

} // namespace

mode_t Attributes::initial_mode() const {
    return mode & (owner ? S_IRWXU : S_IRWXU | S_IRWXG | S_IRWXO);
}

Attributes AttributePolicy::attributes_of(const Member& member) {
    if (!privileged_) {
        return {member.mode & ~set_id_bits, member.modified, std::nullopt};
    }
    return {member.mode, member.modified,
            Owner{local_id(member.user, users_, look_up_user),
                  local_id(member.group, groups_, look_up_group)}};
}

bool Refusal::check(int result, std::string_view what) {
    if (result != 0 && error_ == 0) {
        error_ = errno;
        what_ = what;
    }
    return result == 0;
}

void Refusal::report(std::string_view name) const {
    if (error_ != 0) {
        throw Failure(name, fmt::format("extracted, but cannot restore its {}: {}", what_,
                                        std::generic_category().message(error_)));
    }
}

Refusal restore_attributes(int descriptor, const Attributes& attributes) {
    return restore_in_order(
        attributes, [=](uid_t user, gid_t group) { return ::fchown(descriptor, user, group); },
        [=](mode_t mode) { return ::fchmod(descriptor, mode); },
        [=](const timespec* times) { return ::futimens(descriptor, times); });
}

Refusal restore_attributes(const Destination& file, bool is_symlink, const Attributes& attributes) {
    const int base = file.base;
    const char* const path = file.path.c_str();
    return restore_in_order(
        attributes,
        [=](uid_t user, gid_t group) {
            return ::fchownat(base, path, user, group, AT_SYMLINK_NOFOLLOW);
        },
        [=](mode_t mode) { return is_symlink ? 0 : change_mode_at(base, path, mode); },
        [=](const timespec* times) { return ::utimensat(base, path, times, AT_SYMLINK_NOFOLLOW); });
}

int change_mode_at(int folder, const char* leaf, mode_t mode) {
    const int result = ::fchmodat(folder, leaf, mode, AT_SYMLINK_NOFOLLOW);
    // An old C library, or one without /proc, lacks the flag. Looking first is the next best.
    FileStatus status{};
    if (result != 0 && errno == ENOTSUP &&
        ::fstatat(folder, leaf, &status, AT_SYMLINK_NOFOLLOW) == 0 && !S_ISLNK(status.st_mode)) {
        return ::fchmodat(folder, leaf, mode, 0);
    }
    return result;
}

} // namespace huff::cli::tar
