#include "archive/creating/new_member.hpp"

#include "os/folder.hpp"
#include "text/escape.hpp"

#include <fmt/core.h>

namespace huff::cli::tar {
namespace {

/// libarchive cannot read a pax header of over 1 MiB. This leaves room for the names and lists.
constexpr std::size_t most_xattr_bytes = 640 * 1024;

/// Adds a warning for the error, unless there was simply nothing to read. Returns whether
/// it did.
bool warn_of_unread(NewMember& member, std::string_view what, os::Error error) {
    if (os::is_absent_xattr(error) || os::is_missing(error)) {
        return false;
    }
    member.warnings.push_back(fmt::format("stored without {}: {}", what, error.message()));
    return true;
}

void read_extended_attributes(const FoundFile& found, const FileContent* content,
                              bool only_access_acl, NewMember& member) {
    // Opening a folder spares the way through /proc, which a rescue system may lack.
    const os::File folder =
        found.status.is_folder() ? std::move(*found.open(os::OpenFor::listing)) : os::File();
    const os::Subject file = content != nullptr ? os::Subject(content->handle())
                             : folder.is_open() ? os::Subject(folder)
                                                : os::Subject(found.location(), found.symlink);
    std::vector<std::string> names{os::access_acl_xattr};
    if (!only_access_acl) {
        if (auto listed = os::xattr_names(file)) {
            names = std::move(*listed);
        } else if (!warn_of_unread(member, "its extended attributes", listed.error())) {
            return;
        }
    }

    ExtendedAttributes& attributes = member.extended;
    std::size_t room = most_xattr_bytes;
    for (const std::string& name : names) {
        const std::string what = "the extended attribute " + printable(name);
        os::Result<std::string> value = os::get_xattr(file, name.c_str());
        if (!value) {
            attributes.has_malformed_acl |=
                warn_of_unread(member, what, value.error()) && name == os::access_acl_xattr;
            continue;
        }
        // Escaping can turn each byte of the name into three.
        constexpr std::size_t record_overhead = 32;
        const std::size_t size = record_overhead + 3 * name.size() + value->size();
        if (size > room && name != os::access_acl_xattr && name != os::default_acl_xattr) {
            member.warnings.push_back(fmt::format("stored without {}, as a member has no room for "
                                                  "so many",
                                                  what));
            continue;
        }
        room -= std::min(size, room);
        attributes.add_xattr(name, std::move(*value));
    }
}

/// As in git, all that counts is whether the owner may execute the file.
void normalize_mode(NewMember& member) {
    os::Status& status = member.status;
    const bool is_executable = status.is_folder() || (status.mode & os::owner_may_execute) != 0;
    if (!status.is_symlink()) {
        status.mode = is_executable ? 0755 : 0644;
    }
    member.extended.access_acl.clear();
    member.extended.default_acl.clear();
    member.extended.has_malformed_acl = false;
}

} // namespace

NewMember describe_file(const FoundFile& found, const FileContent* content,
                        MetadataOptions options) {
    NewMember member{.name = found.name, .status = found.status};
    if (content != nullptr) {
        member.status = content->status();
        member.extents = content->extents();
    } else if (found.status.is_symlink()) {
        member.symlink_target = found.checked(os::read_symlink(found.location()), "read");
    }
    read_extended_attributes(found, content, !options.with_xattrs, member);
    if (options.normalizes_modes) {
        normalize_mode(member);
    }
    return member;
}

Member as_member(NewMember file) {
    const os::Status& status = file.status;
    return {.name = std::move(file.name),
            .type = status.type,
            .link_target = std::move(file.symlink_target),
            .mode = status.mode,
            .size = status.regular_size().value_or(0),
            .modified = status.modified,
            .user = {status.user, ""},
            .group = {status.group, ""},
            .device = status.device,
            .extended = std::move(file.extended)};
}

} // namespace huff::cli::tar
