#include "archive/acl.hpp"

#include "archive/raw_headers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <tuple>

namespace huff::cli::tar {
namespace {

using Tag = AclEntry::Tag;

constexpr unsigned all_rights = 7;
constexpr std::string_view right_letters = "rwx";

/// The attribute is a version, and then for each entry a tag, the rights and an account's number.
constexpr std::uint32_t acl_xattr_version = 2;
constexpr std::size_t acl_xattr_header_size = 4;
constexpr std::size_t acl_xattr_entry_size = 8;
constexpr std::uint32_t no_account = 0xFFFF'FFFF;

struct TagWord {
    std::string_view word;
    Tag unnamed;
    Tag named;
};

constexpr std::array<TagWord, 4> tag_words{{{"user", Tag::owner, Tag::user},
                                            {"group", Tag::owning_group, Tag::group},
                                            {"mask", Tag::mask, Tag::mask},
                                            {"other", Tag::other, Tag::other}}};

/// Takes what precedes the first separator off `text`, and returns it without blanks around it.
std::string_view take_until(std::string_view& text, std::string_view separators) {
    std::string_view part = text.substr(0, text.find_first_of(separators));
    text.remove_prefix(std::min(part.size() + 1, text.size()));
    part.remove_prefix(std::min(part.find_first_not_of(" \t"), part.size()));
    return part.substr(0, part.find_last_not_of(" \t") + 1);
}

/// libacl writes a space in a name as "\040", and a backslash as two.
std::string unescape_account(std::string_view text) {
    std::string name;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const char* const digits = text.data() + at + 1;
        unsigned char code = 0;
        if (text[at] == '\\' && text.size() - at > 3 &&
            std::from_chars(digits, digits + 3, code, 8).ptr == digits + 3) {
            name += static_cast<char>(code);
            at += 3;
        } else {
            name += text[at];
            at += text.substr(at).starts_with("\\\\") ? 1U : 0U;
        }
    }
    return name;
}

std::optional<std::uint32_t> parse_account_id(std::string_view text) {
    const std::int64_t id = parse_pax_number(text).value_or(-1);
    return id >= 0 && id < no_account ? std::optional(static_cast<std::uint32_t>(id))
                                      : std::nullopt;
}

std::optional<AclEntry> parse_acl_entry(std::string_view text) {
    const std::string_view word = take_until(text, ":");
    const std::string_view account =
        text.find(':') == std::string_view::npos ? "" : take_until(text, ":");
    const std::string_view rights = take_until(text, ":");
    const auto known = std::find_if(tag_words.begin(), tag_words.end(), [&](const TagWord& tag) {
        return word == tag.word || word == tag.word.substr(0, 1);
    });
    if (known == tag_words.end() || rights.empty() ||
        rights.find_first_not_of("rwx-") != std::string_view::npos) {
        return std::nullopt;
    }
    AclEntry entry{.tag = account.empty() ? known->unnamed : known->named};
    for (const char letter : right_letters) {
        entry.rights =
            entry.rights << 1U | (rights.find(letter) != std::string_view::npos ? 1U : 0U);
    }
    entry.id = parse_account_id(account);
    if (!entry.id) {
        entry.name = unescape_account(account);
        entry.id = parse_account_id(take_until(text, ":"));
    }
    return entry;
}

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
            rights = rights.value_or(all_rights) & entry.rights;
        }
    }
    return rights;
}

mode_t with_rights(mode_t mode, unsigned group, unsigned other) {
    return static_cast<mode_t>((mode & ~077U) | group << 3U | other);
}

} // namespace

std::optional<Acl> parse_acl_text(std::string_view text) {
    Acl acl;
    while (!text.empty()) {
        std::string_view commented = take_until(text, ",\n");
        std::string_view words = take_until(commented, "#");
        if (words.starts_with("default:")) {
            take_until(words, ":");
        }
        if (words.empty()) {
            continue;
        }
        std::optional<AclEntry> entry = parse_acl_entry(words);
        if (!entry) {
            return std::nullopt;
        }
        acl.push_back(std::move(*entry));
    }
    return acl;
}

std::string format_acl_text(const Acl& acl) {
    std::string text;
    for (const AclEntry& entry : acl) {
        const auto tag = std::find_if(tag_words.begin(), tag_words.end(), [&](const TagWord& word) {
            return entry.tag == word.unnamed || entry.tag == word.named;
        });
        std::string rights = "---";
        for (std::size_t bit = 0; bit < rights.size(); ++bit) {
            rights[bit] = (entry.rights & 4U >> bit) != 0 ? right_letters[bit] : '-';
        }
        const std::string id = entry.id ? std::to_string(*entry.id) : "";
        // Programs do not agree on how to escape these, so such a name gives way to its number.
        const bool has_name =
            !entry.name.empty() && entry.name.find_first_of(" \t\n:,#\\") == std::string::npos;
        text += has_name ? fmt::format("{}:{}:{}:{}\n", tag->word, entry.name, rights, id)
                         : fmt::format("{}:{}:{}\n", tag->word, id, rights);
    }
    return text;
}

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
                       read_little_endian(bytes.substr(at + 2, 2)) & all_rights};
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
        append_little_endian(bytes, entry.id.value_or(no_account), 4);
    }
    return bytes;
}

mode_t mode_with_acl(mode_t mode, const Acl& acl) {
    const std::optional<unsigned> mask = common_rights(acl, Tag::mask);
    return mask ? with_rights(mode, *mask, common_rights(acl, Tag::other).value_or(0)) : mode;
}

mode_t mode_without_acl(mode_t mode, const Acl& acl) {
    if (acl.empty()) {
        return mode;
    }
    const unsigned mask = common_rights(acl, Tag::mask).value_or(all_rights);
    const auto limit_from = [&](Tag tag) {
        const std::optional<unsigned> rights = common_rights(acl, tag);
        return rights ? *rights & mask : all_rights;
    };
    // An entry can also give someone less than the rest have. Without the list, a named user would
    // count among the group or the others, and a member of a named group among the others.
    const unsigned users = limit_from(Tag::user);
    const unsigned group = common_rights(acl, Tag::owning_group).value_or(0) & mask & users;
    const unsigned other =
        common_rights(acl, Tag::other).value_or(0) & users & limit_from(Tag::group);
    return with_rights(mode, group & mode >> 3U, other & mode);
}

void limit_acl(Acl& acl, mode_t mode) {
    const Tag group_class = common_rights(acl, Tag::mask) ? Tag::mask : Tag::owning_group;
    const unsigned bits = mode;
    for (AclEntry& entry : acl) {
        if (entry.tag == Tag::owner) {
            entry.rights &= bits >> 6U;
        } else if (entry.tag == group_class) {
            entry.rights &= bits >> 3U;
        } else if (entry.tag == Tag::other) {
            entry.rights &= bits;
        }
    }
}

} // namespace huff::cli::tar
