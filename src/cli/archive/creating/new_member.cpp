#include "archive/creating/new_member.hpp"

#include "io/xattrs.hpp"
#include "ui/escape.hpp"

#include <fmt/core.h>

#include <fcntl.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <system_error>

namespace huff::cli::tar {
namespace {

/// libarchive cannot read a pax header of over 1 MiB. This leaves room for the names and lists.
constexpr std::size_t most_xattr_bytes = 640 * 1024;

/// Adds a warning for the error in errno, unless there was simply nothing to read. Returns whether
/// it did.
bool warn_of_unread(NewMember& member, std::string_view what) {
    const int error = errno;
    if (is_absent_xattr(error) || error == ENOENT) {
        return false;
    }
    member.warnings.push_back(
        fmt::format("stored without {}: {}", what, std::generic_category().message(error)));
    return true;
}

void read_extended_attributes(const FoundFile& found, const FileContent* content,
                              bool only_access_acl, NewMember& member) {
    // Opening a folder spares the way through /proc, which a rescue system may lack.
    const Descriptor folder =
        S_ISDIR(found.status.st_mode) ? found.open(O_RDONLY | O_DIRECTORY) : Descriptor();
    const FileXattrs file = content != nullptr ? FileXattrs(content->descriptor())
                            : folder.is_open()
                                ? FileXattrs(folder.get())
                                : FileXattrs(found.folder, found.leaf, found.follows_symlink);
    std::vector<std::string> names{access_acl_xattr};
    if (!only_access_acl) {
        if (auto listed = file.names()) {
            names = std::move(*listed);
        } else if (!warn_of_unread(member, "its extended attributes")) {
            return;
        }
    }

    ExtendedAttributes& attributes = member.extended;
    std::size_t room = most_xattr_bytes;
    for (const std::string& name : names) {
        const std::string what = "the extended attribute " + printable(name);
        std::optional<std::string> value = file.get(name.c_str());
        if (!value) {
            attributes.has_malformed_acl |=
                warn_of_unread(member, what) && name == access_acl_xattr;
            continue;
        }
        // Escaping can turn each byte of the name into three.
        constexpr std::size_t record_overhead = 32;
        const std::size_t size = record_overhead + 3 * name.size() + value->size();
        if (size > room && name != access_acl_xattr && name != default_acl_xattr) {
            member.warnings.push_back(fmt::format("stored without {}, as a member has no room for "
                                                  "so many",
                                                  what));
            continue;
        }
        room -= std::min(size, room);
        attributes.add_xattr(name, std::move(*value));
    }
}

std::string read_symlink(const FoundFile& link) {
    std::array<char, PATH_MAX> target;
    const ssize_t size = ::readlinkat(link.folder, link.leaf.c_str(), target.data(), target.size());
    if (size < 0 || size == PATH_MAX) {
        link.fail("read", size < 0 ? errno : ENAMETOOLONG);
    }
    return {target.data(), static_cast<std::size_t>(size)};
}

/// As in git, all that counts is whether the owner may execute the file.
void normalize_mode(NewMember& member) {
    mode_t& mode = member.status.st_mode;
    const bool is_executable = S_ISDIR(mode) || (mode & S_IXUSR) != 0;
    if (!S_ISLNK(mode)) {
        mode = static_cast<mode_t>((mode & S_IFMT) | (is_executable ? 0755U : 0644U));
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
    } else if (S_ISLNK(found.status.st_mode)) {
        member.symlink_target = read_symlink(found);
    }
    read_extended_attributes(found, content, !options.with_xattrs, member);
    if (options.normalizes_modes) {
        normalize_mode(member);
    }
    return member;
}

Member as_member(NewMember file) {
    const FileStatus& status = file.status;
    return {.name = std::move(file.name),
            .type = static_cast<mode_t>(status.st_mode & S_IFMT),
            .link_target = std::move(file.symlink_target),
            .mode = static_cast<mode_t>(status.st_mode & mode_bits),
            .size = regular_size(status).value_or(0),
            .modified = modification_time(status),
            .user = {status.st_uid, ""},
            .group = {status.st_gid, ""},
            .device = status.st_rdev,
            .extended = std::move(file.extended)};
}

} // namespace huff::cli::tar
