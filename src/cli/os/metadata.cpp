#include "os/metadata.hpp"

#include "os/accounts.hpp"

#include <utility>

namespace huff::cli::os {
namespace {

using Attribute = Refusal::Attribute;

class MetadataWriter {
public:
    MetadataWriter(const Subject& subject, const Metadata& metadata)
        : subject_(subject), metadata_(metadata),
          extended_(metadata.extended ? *metadata.extended : no_extended_metadata()) {}

    /// The order matters:
    /// - The group comes before the list and the mode that let it in.
    /// - A "user." attribute can be set only while the mode allows writing.
    /// - The list comes before the mode, which would give effect to one that was handed down.
    /// - The user comes late, since not everyone who may give a file away may still change it then.
    /// - A change of owner clears set-id bits and capabilities, so those come last. The bits are
    ///   set only if the owner is the right one.
    std::vector<Refusal> write() && {
        const std::optional<std::int64_t>& user = metadata_.user;
        const std::optional<std::int64_t>& group = metadata_.group;
        const bool has_group = !group || check(Attribute::group, set_group(subject_, *group));
        write_user_xattrs();
        const Mode mode = write_acls(has_group || !metadata_.narrows_for_other_group);
        const Mode early_mode = user || group ? mode & ~set_id_bits : mode;
        write_mode(early_mode);
        if (metadata_.modified) {
            check(Attribute::time, set_times(subject_, metadata_.accessed, *metadata_.modified));
        }
        const bool has_user = !user || check(Attribute::user, set_user(subject_, *user));
        if (has_group && has_user && mode != early_mode) {
            write_mode(mode);
        }
        for (const auto& [name, value] : extended_.xattrs) {
            if (!is_user_xattr(name)) {
                write_xattr(name, value);
            }
        }
        return std::move(refusals_);
    }

private:
    static const ExtendedMetadata& no_extended_metadata() {
        static const ExtendedMetadata none;
        return none;
    }

    void write_user_xattrs() {
        bool is_writable = metadata_.type == FileType::symlink;
        for (const auto& [name, value] : extended_.xattrs) {
            if (!is_user_xattr(name)) {
                continue;
            }
            if (!std::exchange(is_writable, true)) {
                // If this fails, so does the next call, whose error is the one to report.
                static_cast<void>(
                    set_mode(subject_, (metadata_.mode & owner_rights) | owner_may_write));
            }
            write_xattr(name, value);
        }
    }

    /// Returns the mode that suits the access list which the file now has.
    Mode write_acls(bool may_admit_group) {
        if (metadata_.type == FileType::folder &&
            !add_acl(default_acl_xattr, extended_.default_acl)) {
            remove_local_acl(default_acl_xattr);
        }
        if (may_admit_group && add_acl(access_acl_xattr, extended_.access_acl)) {
            return mode_with_acl(metadata_.mode, extended_.access_acl);
        }
        if (!remove_local_acl(access_acl_xattr)) {
            return owner_only(metadata_.mode);
        }
        return may_admit_group ? metadata_.mode : mode_for_any_group(metadata_.mode);
    }

    bool add_acl(const char* xattr, const Acl& acl) {
        return !acl.empty() &&
               check(Attribute::acl, set_xattr(subject_, xattr, format_acl_xattr(acl)));
    }

    /// Returns false if a list remains that could make the file more open than its source.
    bool remove_local_acl(const char* xattr) {
        if (metadata_.keeps_local_acls || metadata_.type == FileType::symlink) {
            return true;
        }
        // Without /proc, a file that cannot be opened is out of reach.
        const Error error = remove_xattr(subject_, xattr);
        return is_missing(error) || check(Attribute::acl, error);
    }

    void write_mode(Mode mode) {
        if (metadata_.type != FileType::symlink) {
            check(Attribute::mode, set_mode(subject_, mode));
        }
    }

    void write_xattr(const std::string& name, const std::string& value) {
        if (const Error error = set_xattr(subject_, name.c_str(), value)) {
            refusals_.push_back({Attribute::xattr, error, name});
        }
    }

    /// Returns whether the call succeeded.
    bool check(Attribute attribute, Error error) {
        if (error) {
            refusals_.push_back({attribute, error});
        }
        return !error;
    }

    const Subject& subject_;
    const Metadata& metadata_;
    const ExtendedMetadata& extended_;
    std::vector<Refusal> refusals_;
};

} // namespace

Mode Metadata::initial_mode() const {
    return mode & (user || group ? owner_rights : all_rights);
}

std::vector<Refusal> apply_metadata(const Subject& subject, const Metadata& metadata) {
    return MetadataWriter(subject, metadata).write();
}

bool is_user_xattr(std::string_view name) {
    return name.starts_with("user.");
}

Mode mode_for_any_group(Mode mode) {
    const auto [owner, group, other] = rights_in(mode);
    return mode_from({owner, group & other, group & other});
}

BorrowedFile::BorrowedFile(Handle file) {
    const Result<Status> now = status(file);
    // Setting the file's present mode changes nothing, but tests whether we may act as its owner.
    if (!now || now->user == current_user() || !set_mode(file, now->mode)) {
        return;
    }
    if (Result<File> copy = duplicate(file); copy && !set_user(*copy, current_user())) {
        file_ = std::move(*copy);
        owner_ = now->user;
    }
}

BorrowedFile::~BorrowedFile() {
    if (file_.is_open()) {
        // The same call has succeeded before, and at worst the file stays ours.
        static_cast<void>(set_user(file_, owner_));
    }
}

} // namespace huff::cli::os
