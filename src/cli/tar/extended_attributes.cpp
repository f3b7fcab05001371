#include "tar/extended_attributes.hpp"

#include "tar/acl_text.hpp"

#include <algorithm>
#include <charconv>

namespace huff::cli::tar {
namespace {

constexpr std::string_view access_acl_key = "SCHILY.acl.access";
constexpr std::string_view default_acl_key = "SCHILY.acl.default";
constexpr std::string_view xattr_key_prefix = "SCHILY.xattr.";

/// An "=" would end the key, so GNU tar escapes that and the escape character, and nothing else.
std::string xattr_key(std::string_view name) {
    std::string key(xattr_key_prefix);
    for (const char letter : name) {
        key += letter == '=' ? "%3D" : letter == '%' ? "%25" : std::string(1, letter);
    }
    return key;
}

/// Undoes the escapes of GNU tar, and the further ones of libarchive.
std::string xattr_name(std::string_view key) {
    std::string name;
    for (std::size_t at = xattr_key_prefix.size(); at < key.size(); ++at) {
        const char* const digits = key.data() + at + 1;
        unsigned char code = 0;
        const bool is_escape = key[at] == '%' && key.size() - at > 2 &&
                               std::from_chars(digits, digits + 2, code, 16).ptr == digits + 2;
        name += is_escape ? static_cast<char>(code) : key[at];
        at += is_escape ? 2 : 0;
    }
    // A name ends at a NUL for the system, so it must end there for the checks on it too.
    return name.substr(0, name.find('\0'));
}

/// GNU tar stores a list twice: as text with names, and as an attribute with numbers. `acl` holds
/// the second, if there was one, and gets both. Returns whether the text is well formed.
bool merge_acl_text(os::Acl& acl, std::string_view text) {
    std::optional<os::Acl> named = parse_acl_text(text);
    if (!named || named->empty()) {
        return named.has_value();
    }
    for (std::size_t index = 0; acl.size() == named->size() && index < acl.size(); ++index) {
        if (os::AclEntry& entry = (*named)[index]; !entry.id && entry.tag == acl[index].tag) {
            entry.id = acl[index].id;
        }
    }
    acl = std::move(*named);
    return true;
}

bool says_more_than_mode(const os::Acl& acl) {
    return std::any_of(acl.begin(), acl.end(), [](const os::AclEntry& entry) {
        return entry.names_account() || entry.tag == os::AclEntry::Tag::mask;
    });
}

} // namespace

void ExtendedAttributes::add_xattr(const std::string& name, std::string value) {
    if (name != os::access_acl_xattr && name != os::default_acl_xattr) {
        xattrs[name] = std::move(value);
    } else if (std::optional<os::Acl> acl = os::parse_acl_xattr(value)) {
        (name == os::access_acl_xattr ? access_acl : default_acl) = std::move(*acl);
    } else {
        has_malformed_acl = true;
    }
}

os::Mode ExtendedAttributes::safe_mode(os::Mode mode) const {
    return has_malformed_acl ? os::owner_only(mode) : os::mode_without_acl(mode, access_acl);
}

ExtendedAttributes parse_extended_attributes(const std::vector<PaxRecord>& records) {
    ExtendedAttributes attributes;
    for (const auto& [key, value] : records) {
        if (key.starts_with(xattr_key_prefix)) {
            attributes.add_xattr(xattr_name(key), std::string(value));
        }
    }
    for (const auto& [key, value] : records) {
        if (key == access_acl_key || key == default_acl_key) {
            os::Acl& acl = key == access_acl_key ? attributes.access_acl : attributes.default_acl;
            attributes.has_malformed_acl |= !merge_acl_text(acl, value);
        }
    }
    if (!says_more_than_mode(attributes.access_acl)) {
        attributes.access_acl.clear();
    }
    return attributes;
}

std::string format_extended_attributes(const ExtendedAttributes& attributes) {
    std::string records;
    if (!attributes.access_acl.empty()) {
        records += format_pax_record({access_acl_key, format_acl_text(attributes.access_acl)});
    }
    if (!attributes.default_acl.empty()) {
        records += format_pax_record({default_acl_key, format_acl_text(attributes.default_acl)});
    }
    for (const auto& [name, value] : attributes.xattrs) {
        records += format_pax_record({xattr_key(name), value});
    }
    return records;
}

} // namespace huff::cli::tar
