#include "os/acl.hpp"

#include <algorithm>
#include <tuple>

namespace huff::cli::os {
namespace {

using Tag = AclEntry::Tag;

/// The attribute is a version, and then for each entry a tag, the rights and an account's number.
constexpr std::uint32_t acl_xattr_version = 2;
constexpr std::size_t acl_xattr_header_size = 4;
constexpr std::size_t acl_xattr_entry_size = 8;

std::uint32_t read_little_endian(std::string_view bytes) {
    std::uint32_t value = 0;
    for (auto byte = bytes.rbegin(); byte != bytes.rend(); ++byte) {
        value = value << 8U | static_cast<unsigned char>(*byte);
    }
    return value;
}

void append_little_endian(std::string& bytes, std::uint32_t value, int size) {
    for (; size > 0; --size, value >>= 8U) {
        bytes += static_cast<char>(value & 0xFFU);
    }
}

/// The rights that all entries with this tag have, if there are any such entries.
std::optional<unsigned> common_rights(const Acl& acl, Tag tag) {
    std::optional<unsigned> rights;
    for (const AclEntry& entry : acl) {
        if (entry.tag == tag) {
            rights = rights.value_or(every_right) & entry.rights;
        }
    }
    return rights;
}

Mode with_rights(Mode mode, unsigned group, unsigned other) {
    return owner_only(mode) | mode_from({.group = group, .other = other});
}

} // namespace

std::optional<Acl> parse_acl_xattr(std::string_view bytes) {
    if (bytes.size() % acl_xattr_entry_size != acl_xattr_header_size ||
        read_little_endian(bytes.substr(0, acl_xattr_header_size)) != acl_xattr_version) {
        return std::nullopt;
    }
    Acl acl;
    for (std::size_t at = acl_xattr_header_size; at < bytes.size(); at += acl_xattr_entry_size) {
        const std::uint32_t tag = read_little_endian(bytes.substr(at, 2));
        if (tag == 0 || tag > static_cast<std::uint32_t>(Tag::other) || (tag & (tag - 1)) != 0) {
            return std::nullopt;
        }
        AclEntry entry{static_cast<Tag>(tag),
                       read_little_endian(bytes.substr(at + 2, 2)) & every_right};
        if (entry.names_account()) {
            entry.id = read_little_endian(bytes.substr(at + 4, 4));
        }
        acl.push_back(std::move(entry));
    }
    return acl;
}

std::string format_acl_xattr(Acl acl) {
    std::sort(acl.begin(), acl.end(), [](const AclEntry& a, const AclEntry& b) {
        return std::tie(a.tag, a.id) < std::tie(b.tag, b.id);
    });
    std::string bytes;
    append_little_endian(bytes, acl_xattr_version, 4);
    for (const AclEntry& entry : acl) {
        append_little_endian(bytes, static_cast<std::uint32_t>(entry.tag), 2);
        append_little_endian(bytes, entry.rights, 2);
        append_little_endian(bytes, entry.id.value_or(AclEntry::no_account), 4);
    }
    return bytes;
}

Mode mode_with_acl(Mode mode, const Acl& acl) {
    const std::optional<unsigned> mask = common_rights(acl, Tag::mask);
    return mask ? with_rights(mode, *mask, common_rights(acl, Tag::other).value_or(0)) : mode;
}

Mode mode_without_acl(Mode mode, const Acl& acl) {
    if (acl.empty()) {
        return mode;
    }
    const unsigned mask = common_rights(acl, Tag::mask).value_or(every_right);
    const auto limit_from = [&](Tag tag) {
        const std::optional<unsigned> rights = common_rights(acl, tag);
        return rights ? *rights & mask : every_right;
    };
    // An entry can also give someone less than the rest have. Without the list, a named user would
    // count among the group or the others, and a member of a named group among the others.
    const unsigned users = limit_from(Tag::user);
    const unsigned group = common_rights(acl, Tag::owning_group).value_or(0) & mask & users;
    const unsigned other =
        common_rights(acl, Tag::other).value_or(0) & users & limit_from(Tag::group);
    return with_rights(mode, group & rights_in(mode).group, other & rights_in(mode).other);
}

void limit_acl(Acl& acl, Mode mode) {
    const Tag group_class = common_rights(acl, Tag::mask) ? Tag::mask : Tag::owning_group;

    for (AclEntry& entry : acl) {
        if (entry.tag == Tag::owner) {
            entry.rights &= rights_in(mode).owner;
        } else if (entry.tag == group_class) {
            entry.rights &= rights_in(mode).group;
        } else if (entry.tag == Tag::other) {
            entry.rights &= rights_in(mode).other;
        }
    }
}

} // namespace huff::cli::os
