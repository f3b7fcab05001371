// Restoring a member's mode, time, owner, access control lists and extended attributes.
#pragma once

#include "archive/acl.hpp"
#include "io/destination.hpp"

#include <cstdint>
#include <ctime>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace huff::cli::tar {

struct Owner {
    std::int64_t user = 0;
    std::int64_t group = 0;
};

/// The attributes that few members have, in the form in which the system takes them.
struct RareAttributes {
    using Xattrs = std::vector<std::pair<std::string, std::string>>;

    std::string access_acl;  ///< Empty if there is none.
    std::string default_acl; ///< Likewise.
    std::string acl_problem; ///< Why a list of the member is missing here, if one is.
    Xattrs user_xattrs;
    Xattrs privileged_xattrs;
};

struct Attributes {
    mode_t mode = 0; ///< Safe without the access control list, which may then widen it.
    /// Whether the file keeps the lists that it has here, where the member has none.
    bool keeps_local_acls = false;
    timespec modified{};
    std::optional<Owner> owner;
    std::shared_ptr<const RareAttributes> rare; ///< Null if there are none.

    /// The mode to create the file with, which lets in nobody who will be shut out in the end.
    [[nodiscard]] mode_t initial_mode() const;
};

/// Records the first of a file's attributes that the system refused. The others are still tried.
class Refusal {
public:
    /// Takes the result of a system call that was to restore `what`, and returns whether it did.
    bool check(int result, std::string_view what);

    /// The same for a list or an extended attribute, which the target may be unable to hold.
    bool check_xattr(int result, std::string_view what);

    /// Notes something that the target cannot hold, which is no failure.
    void leave_out(std::string_view what, std::string_view cause);

    /// Throws a Failure if anything was refused. Warns of what was left out, once in all.
    void report(std::string_view name) const;

private:
    std::string what_;
    std::string left_out_;
    int error_ = 0;
};

[[nodiscard]] Refusal restore_attributes(int descriptor, bool is_folder,
                                         const Attributes& attributes);

/// For what cannot be opened. A symlink is not followed, and has no mode.
[[nodiscard]] Refusal restore_attributes(const Destination& file, bool is_symlink,
                                         const Attributes& attributes);

/// chmod() that does not follow a symlink.
int change_mode_at(int folder, const char* leaf, mode_t mode);

} // namespace huff::cli::tar
