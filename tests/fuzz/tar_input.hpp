// Turns a fuzzer's input into a tar, and reads tars whole.
//
// A random change to a header only breaks its checksum. So an input is either a tar whose checksums
// are put right, or a script from which one is built.
#pragma once

#include "fuzz/support.hpp"
#include "support/crafted_tar.hpp"

#include "tar/header_block.hpp"
#include "tar/reading/tar_reader.hpp"

#include <array>
#include <string>
#include <vector>

namespace huff::test {

namespace tar = cli::tar;
namespace os = cli::os;

/// Builds members from so few names that they often meet: a file and a folder of one name, a link
/// and its target, or a symlink and a member behind it.
class TarScript {
public:
    /// Absolute paths start with `root`, so that even a faulty extraction stays below that.
    TarScript(Choices& choices, std::string root) : choices_(choices), root_(std::move(root)) {}

    /// Uses up the choices.
    std::string whole_tar() {
        std::string bytes;
        for (int count = 0; count < most_entries && !choices_.rest().empty(); ++count) {
            bytes += entry();
        }
        return bytes + std::string(tar::end_marker_size, '\0');
    }

    std::string path() {
        static const std::array<std::string, 8> components{
            "a", "b", "..", ".", "outside", "secret", "", std::string(60, 'n')};
        const std::size_t shape = choices_.take(1);
        std::string text = shape >= 240 ? root_ + '/' : "";
        for (std::size_t count = 0; count <= shape % 4; ++count) {
            text += (count == 0 ? "" : "/") + pick(components);
        }
        return text.starts_with('/') && shape < 240 ? '.' + text : text;
    }

private:
    static constexpr int most_entries = 24;

    template <class Options>
    typename Options::value_type pick(const Options& options) {
        return options[choices_.take(1) % options.size()];
    }

    std::string entry() {
        const char type = pick(std::string_view("000555221136xxgLKSE"));
        switch (type) {
        case 'x':
        case 'g':
            return pax_header({pax_record(), pax_record()}, type);
        case 'L':
        case 'K':
            return tar_entry({.name = "././@LongLink", .content = path() + '\0', .type = type});
        case 'S':
            return sparse_file();
        case 'E':
            return std::string(tar::end_marker_size, '\0');
        default:
            return member(type, type == '0' ? std::string(3 * choices_.take(1), 'c') : "");
        }
    }

    std::string member(char type, const std::string& content) {
        constexpr std::array modes{0644U, 0755U, 0U, 0500U, 07777U};
        return tar_entry({.name = path().substr(0, tar::field::name.size),
                          .content = content,
                          .type = type,
                          .mode = pick(modes),
                          .link_target = type == '1' || type == '2'
                                             ? path().substr(0, tar::field::link_target.size)
                                             : "",
                          .uid = pick(std::array{0U, 4321U})});
    }

    std::string sparse_file() {
        std::string map = "2\n";
        for (int count = 0; count < 4; ++count) {
            map += std::to_string(choices_.take(1)) + '\n';
        }
        map.resize(2 * tar::block_size, '\0');
        const std::string header =
            pax_header({{"GNU.sparse.major", "1"},
                        {"GNU.sparse.minor", "0"},
                        {"GNU.sparse.realsize", std::to_string(choices_.take(2))}});
        return header + member('0', map);
    }

    std::pair<std::string, std::string> pax_record() {
        static const std::array<std::pair<std::string, std::string>, 8> others{{
            {"mtime", "-1.25"},
            {"uid", "4294967296"},
            {"uname", "nobody"},
            {"size", "0"},
            {"SCHILY.xattr.user.note", "x"},
            {"SCHILY.xattr.trusted.note", "x"},
            {"SCHILY.acl.access", "user::rw-,user:4321:rwx,group::r--,mask::rwx,other::r--"},
            {"SCHILY.acl.default", "user::rwx,group::rwx,other::rwx"},
        }};
        const std::string key = pick(std::array{"path", "linkpath", "GNU.sparse.name", "", ""});
        if (key.empty()) {
            return pick(others);
        }
        // The system would cut a name at a NUL, after the checks have seen all of it.
        std::string value = path();
        return {key, choices_.take(1) < 224 ? value : value.append(1, '\0').append("/a")};
    }

    Choices& choices_;
    std::string root_;
};

/// Uses up the choices.
inline std::string any_tar(Choices& choices) {
    if (choices.take(1) % 2 == 0) {
        return TarScript(choices, "/root").whole_tar();
    }
    std::string bytes(choices.rest().begin(), choices.rest().end());
    for (std::size_t at = 0; at + tar::block_size <= bytes.size(); at += tar::block_size) {
        // A broken checksum is worth trying too, so only a field that starts like one is mended.
        if (bytes[at + tar::field::checksum.offset] == '0') {
            tar::seal_header(std::span(bytes).subspan(at, tar::block_size), std::nullopt);
        }
    }
    return bytes;
}

struct WholeMember {
    tar::Member member;
    std::uint64_t offset = 0;
    std::string content{}; ///< Without its holes.
};

/// Nothing at the end.
inline std::optional<WholeMember> read_whole_member(tar::TarReader& reader) {
    std::optional<tar::Member> member = reader.next_member();
    if (!member) {
        return std::nullopt;
    }
    WholeMember whole{std::move(*member), reader.member_offset()};
    std::uint64_t end = 0;
    while (const auto fragment = reader.next_fragment()) {
        expect(fragment->offset >= end, "content comes in order");
        end = fragment->offset + fragment->bytes.size();
        expect(end <= whole.member.size, "content lies within the member's size");
        whole.content.append(reinterpret_cast<const char*>(fragment->bytes.data()),
                             fragment->bytes.size());
    }
    return whole;
}

/// Where they lie does not count.
inline bool are_alike(const WholeMember& first, const WholeMember& second) {
    const auto facts = [](const WholeMember& whole) {
        const tar::Member& member = whole.member;
        return std::tie(member.name, member.type, member.is_hard_link, member.link_target,
                        member.mode, member.size, member.modified, member.user.id,
                        member.extended.xattrs, whole.content);
    };
    return facts(first) == facts(second);
}

inline std::span<const std::byte> bytes_in(const std::string& text) {
    return std::as_bytes(std::span(text));
}

} // namespace huff::test
