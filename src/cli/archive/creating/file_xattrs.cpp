#include "archive/creating/file_xattrs.hpp"

#include "io/xattrs.hpp"
#include "ui/escape.hpp"
#include "ui/messages.hpp"

#include <fmt/core.h>

#include <fcntl.h>

#include <cerrno>
#include <system_error>

namespace huff::cli::tar {
namespace {

/// libarchive cannot read a pax header of over 1 MiB. This leaves room for the names and lists.
constexpr std::size_t most_xattr_bytes = 640 * 1024;

/// Warns of the error in errno, unless there was simply nothing to read. Returns whether it did.
bool warn_of_unread(const FoundFile& found, std::string_view what) {
    const int error = errno;
    if (is_absent_xattr(error) || error == ENOENT) {
        return false;
    }
    print_warning(found.path, fmt::format("stored without {}: {}", what,
                                          std::generic_category().message(error)));
    return true;
}

} // namespace

ExtendedAttributes read_extended_attributes(const FoundFile& found, std::optional<int> descriptor,
                                            bool only_access_acl) {
    // Opening a folder spares the way through /proc, which a rescue system may lack.
    const Descriptor folder =
        S_ISDIR(found.status.st_mode) ? found.open(O_RDONLY | O_DIRECTORY) : Descriptor();
    const FileXattrs file = descriptor || folder.is_open()
                                ? FileXattrs(descriptor.value_or(folder.get()))
                                : FileXattrs(found.folder, found.leaf, found.follows_symlink);
    std::vector<std::string> names{access_acl_xattr};
    if (!only_access_acl) {
        if (auto listed = file.names()) {
            names = std::move(*listed);
        } else if (!warn_of_unread(found, "its extended attributes")) {
            return {};
        }
    }

    ExtendedAttributes attributes;
    std::size_t room = most_xattr_bytes;
    for (const std::string& name : names) {
        const std::string what = "the extended attribute " + printable(name);
        std::optional<std::string> value = file.get(name.c_str());
        if (!value) {
            attributes.has_malformed_acl |= warn_of_unread(found, what) && name == access_acl_xattr;
            continue;
        }
        // Escaping can turn each byte of the name into three.
        constexpr std::size_t record_overhead = 32;
        const std::size_t size = record_overhead + 3 * name.size() + value->size();
        if (size > room && name != access_acl_xattr && name != default_acl_xattr) {
            print_warning(found.path, fmt::format("stored without {}, as a member has no room for "
                                                  "so many",
                                                  what));
            continue;
        }
        room -= std::min(size, room);
        attributes.add_xattr(name, std::move(*value));
    }
    return attributes;
}

} // namespace huff::cli::tar
