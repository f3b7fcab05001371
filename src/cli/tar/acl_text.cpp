#include "tar/acl_text.hpp"

#include "tar/raw_headers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>

namespace huff::cli::tar {
namespace {

using Tag = os::AclEntry::Tag;

constexpr std::string_view right_letters = "rwx";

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
    return id >= 0 && id < os::AclEntry::no_account ? std::optional(static_cast<std::uint32_t>(id))
                                                    : std::nullopt;
}

std::optional<os::AclEntry> parse_acl_entry(std::string_view text) {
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
    os::AclEntry entry{.tag = account.empty() ? known->unnamed : known->named};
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

} // namespace

std::optional<os::Acl> parse_acl_text(std::string_view text) {
    os::Acl acl;
    while (!text.empty()) {
        std::string_view commented = take_until(text, ",\n");
        std::string_view words = take_until(commented, "#");
        if (words.starts_with("default:")) {
            take_until(words, ":");
        }
        if (words.empty()) {
            continue;
        }
        std::optional<os::AclEntry> entry = parse_acl_entry(words);
        if (!entry) {
            return std::nullopt;
        }
        acl.push_back(std::move(*entry));
    }
    return acl;
}

std::string format_acl_text(const os::Acl& acl) {
    std::string text;
    for (const os::AclEntry& entry : acl) {
        const auto tag = std::find_if(tag_words.begin(), tag_words.end(), [&](const TagWord& word) {
            return entry.tag == word.unnamed || entry.tag == word.named;
        });
        std::string rights = "---";
        for (std::size_t bit = 0; bit < rights.size(); ++bit) {
            rights[bit] = (entry.rights & os::read_right >> bit) != 0 ? right_letters[bit] : '-';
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

} // namespace huff::cli::tar
