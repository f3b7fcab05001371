#include "tar/reading/member_parser.hpp"

#include "tar/libarchive.hpp"

#include <algorithm>
#include <array>

namespace huff::cli::tar {
namespace {

constexpr std::array<std::string_view, 8> member_keys{
    "path", "GNU.sparse.name", "linkpath", "mtime", "uid", "uname", "gid", "gname"};

std::string_view value_of(const PaxValues& values, std::string_view key,
                          const char* otherwise = nullptr) {
    const auto found = values.find(key);
    // A name ends at a NUL for the system, so it must end there for the checks on it too.
    return or_empty(found == values.end() ? otherwise : found->second.c_str());
}

os::Time time_of(archive_entry* entry, const RawHeaders& headers, std::string_view record) {
    // libarchive, and so huff 1.0, writes the time -1.25 as "-2.75", meaning -2 plus 0.75. Such a
    // record can be recognised, as its whole part equals the time in the main header.
    const auto whole_part = parse_pax_number(record.substr(0, record.find('.')));
    if (whole_part && *whole_part < 0 && headers.has_time(*whole_part)) {
        return {*whole_part, parse_pax_time(record.substr(1)).value_or(os::Time{}).nanoseconds};
    }
    return parse_pax_time(record).value_or(
        os::Time{la().entry_mtime(entry), la().entry_mtime_nsec(entry)});
}

/// Whether a record about a sparse file is one that libarchive can follow.
bool is_known_sparse_record(const PaxRecord& record) {
    if (record.key == "GNU.sparse.major" || record.key == "GNU.sparse.minor") {
        return record.value == "0" || record.value == "1";
    }
    return record.key == "GNU.sparse.name" ||
           record.value.find_first_not_of("0123456789, ") == std::string_view::npos;
}

} // namespace

bool update_values(PaxValues& values, const std::vector<PaxRecord>& records) {
    bool any = false;
    for (const auto& [key, value] : records) {
        if (std::find(member_keys.begin(), member_keys.end(), key) == member_keys.end()) {
            continue;
        }
        any = true;
        if (value.empty()) {
            values.erase(std::string(key));
        } else {
            values[std::string(key)] = value;
        }
    }
    return any;
}

Member describe_member(archive_entry* entry, const RawHeaders& headers, PaxValues values) {
    update_values(values, headers.records);
    Member member;
    member.name = value_of(values, values.contains("GNU.sparse.name") ? "GNU.sparse.name" : "path",
                           la().entry_pathname(entry));
    member.is_hard_link = headers.is_hard_link();
    member.type = member.is_hard_link ? os::FileType::unknown : type_of(entry);
    if (member.type == os::FileType::regular && member.name.ends_with('/')) {
        member.type = os::FileType::folder; // Old tars have no other way to say so.
    }
    if (member.is_link()) {
        member.link_target = value_of(values, "linkpath", headers.link_target().c_str());
    }
    member.mode =
        static_cast<os::Mode>(headers.mode().value_or(la().entry_perm(entry))) & os::all_mode_bits;
    member.size = static_cast<std::uint64_t>(la().entry_size(entry));
    member.modified = time_of(entry, headers, value_of(values, "mtime"));
    member.user = {parse_pax_number(value_of(values, "uid")).value_or(la().entry_uid(entry)),
                   std::string(value_of(values, "uname", la().entry_uname(entry)))};
    member.group = {parse_pax_number(value_of(values, "gid")).value_or(la().entry_gid(entry)),
                    std::string(value_of(values, "gname", la().entry_gname(entry)))};
    member.device = {static_cast<std::uint32_t>(la().entry_rdevmajor(entry)),
                     static_cast<std::uint32_t>(la().entry_rdevminor(entry))};
    member.extended = parse_extended_attributes(headers.records);
    return member;
}

bool is_sound(const Member& member, const RawHeaders& headers) {
    std::optional<std::string_view> size;
    // The sparse formats are 0.0, 0.1 and 1.0, so at most one part of the version is 1.
    int version_ones = 0;
    for (const PaxRecord& record : headers.records) {
        const auto [key, value] = record;
        if ((key.starts_with("GNU.sparse.") || key == "SUN.holesdata") &&
            !is_known_sparse_record(record)) {
            return false;
        }
        if ((key == "GNU.sparse.major" || key == "GNU.sparse.minor") && value == "1") {
            ++version_ones;
        }
        if (key == "GNU.sparse.realsize" || key == "GNU.sparse.size" || (key == "size" && !size)) {
            size = value;
        }
    }
    const bool size_agrees = !size || member.type != os::FileType::regular ||
                             parse_pax_number(*size) == static_cast<std::int64_t>(member.size);
    return !headers.has_malformed_record && version_ones <= 1 && size_agrees;
}

} // namespace huff::cli::tar
