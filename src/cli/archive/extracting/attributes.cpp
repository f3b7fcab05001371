#include "archive/extracting/attributes.hpp"

#include "failure.hpp"
#include "io/descriptor.hpp"
#include "io/xattrs.hpp"
#include "ui/escape.hpp"
#include "ui/messages.hpp"

#include <fmt/core.h>

#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <system_error>

namespace huff::cli::tar {
namespace {

constexpr mode_t set_id_bits = S_ISUID | S_ISGID;

enum class FileKind { folder, symlink, other };

/// Calls `change` unless the number would be cut short, and so stand for somebody else.
template <class Change>
int with_id(std::int64_t id, Change change) {
    if (id < 0 || id >= unchanged_user) {
        errno = EOVERFLOW;
        return -1;
    }
    return change(static_cast<uid_t>(id));
}

void set_xattrs(const FileXattrs& file, const RareAttributes::Xattrs& xattrs, Refusal& refusal) {
    for (const auto& [name, value] : xattrs) {
        const std::string what = "extended attribute " + printable(name);
        refusal.check_xattr(file.set(name.c_str(), value), what);
    }
}

/// Returns whether the file now has the access list `acl`. Where that is empty, a list that the
/// folder has handed down is removed, or the file could be more open than its source.
bool set_acl(const FileXattrs& file, const char* xattr, const std::string& acl, bool keeps_local,
             Refusal& refusal) {
    constexpr std::string_view what = "access control list";
    if (!acl.empty() && refusal.check_xattr(file.set(xattr, acl), what)) {
        return true;
    }
    // Without /proc, a file that cannot be opened is out of reach.
    if (!keeps_local && file.remove(xattr) != 0 && errno != ENOENT) {
        refusal.check_xattr(-1, what);
    }
    return false;
}

/// The order matters:
/// - The group comes before the mode that lets it in.
/// - A "user." attribute can be set only while the mode allows writing.
/// - An access list comes after the mode, since chmod would narrow it.
/// - The user comes late, since not everyone who may give a file away may still change it then.
/// - chown clears set-id bits and capabilities, so those come last. The bits are set only if the
///   owner is the right one.
template <class SetOwner, class SetMode, class SetTimes>
Refusal restore_in_order(const Attributes& attributes, FileKind kind, const FileXattrs& file,
                         SetOwner set_owner, SetMode set_mode, SetTimes set_times) {
    static const RareAttributes none;
    const RareAttributes& rare = attributes.rare ? *attributes.rare : none;
    const std::optional<Owner>& owner = attributes.owner;
    const bool keeps_acls = attributes.keeps_local_acls || kind == FileKind::symlink;
    const auto set_group = [&](gid_t id) { return set_owner(unchanged_user, id); };
    const auto set_user = [&](uid_t id) { return set_owner(id, unchanged_group); };
    const std::array times{timespec{0, UTIME_OMIT}, attributes.modified};
    mode_t mode = attributes.mode;

    Refusal refusal;
    const bool has_group = owner && refusal.check(with_id(owner->group, set_group), "owner");
    if (!rare.user_xattrs.empty()) {
        set_mode(static_cast<mode_t>(attributes.initial_mode() | S_IWUSR));
        set_xattrs(file, rare.user_xattrs, refusal);
    }
    refusal.check(set_mode(owner ? without(mode, set_id_bits) : mode), "mode");
    if (!rare.acl_problem.empty()) {
        refusal.leave_out("access control list", rare.acl_problem);
    }
    if (kind == FileKind::folder) {
        set_acl(file, default_acl_xattr, rare.default_acl, keeps_acls, refusal);
    }
    if (set_acl(file, access_acl_xattr, rare.access_acl, keeps_acls, refusal)) {
        mode = mode_with_acl(mode, parse_acl_xattr(rare.access_acl).value_or(Acl()));
    }
    refusal.check(set_times(times.data()), "time");
    const bool has_user = owner && refusal.check(with_id(owner->user, set_user), "owner");
    if (has_group && has_user && (mode & set_id_bits) != 0) {
        refusal.check(set_mode(mode), "mode");
    }
    set_xattrs(file, rare.privileged_xattrs, refusal);
    return refusal;
}

} // namespace

mode_t Attributes::initial_mode() const {
    return without(mode, set_id_bits | S_ISVTX | (owner ? S_IRWXG | S_IRWXO : 0U));
}

bool Refusal::check(int result, std::string_view what) {
    if (result != 0 && error_ == 0) {
        error_ = errno;
        what_ = what;
    }
    return result == 0;
}

bool Refusal::check_xattr(int result, std::string_view what) {
    // ENOSPC is how ext4 says that the attributes do not fit into their one block.
    const int error = errno;
    if (result != 0 && error != EIO && error != EDQUOT && error != ENOMEM) {
        leave_out(what, std::generic_category().message(error));
        return false;
    }
    return check(result, what);
}

void Refusal::leave_out(std::string_view what, std::string_view cause) {
    if (left_out_.empty()) {
        left_out_ = fmt::format("cannot restore its {}: {}", what, cause);
    }
}

void Refusal::report(std::string_view name) const {
    static std::atomic<bool> has_warned = false;
    if (!left_out_.empty() && !has_warned.exchange(true)) {
        print_warning(
            name,
            left_out_ +
                "; other members may lack theirs too, but none gives more access than it did");
    }
    if (error_ != 0) {
        throw Failure(name, fmt::format("extracted, but cannot restore its {}: {}", what_,
                                        std::generic_category().message(error_)));
    }
}

Refusal restore_attributes(int descriptor, bool is_folder, const Attributes& attributes) {
    return restore_in_order(
        attributes, is_folder ? FileKind::folder : FileKind::other, FileXattrs(descriptor),
        [=](uid_t user, gid_t group) { return ::fchown(descriptor, user, group); },
        [=](mode_t mode) { return ::fchmod(descriptor, mode); },
        [=](const timespec* times) { return ::futimens(descriptor, times); });
}

Refusal restore_attributes(const Destination& file, bool is_symlink, const Attributes& attributes) {
    const int base = file.base;
    const char* const path = file.path.c_str();
    return restore_in_order(
        attributes, is_symlink ? FileKind::symlink : FileKind::other,
        FileXattrs(base, file.path, false),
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
