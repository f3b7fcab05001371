#include "archive/reading/list.hpp"

#include "archive/member_names.hpp"
#include "archive/reading/archive_input.hpp"
#include "failure.hpp"
#include "heap.hpp"
#include "threads.hpp"
#include "ui/escape.hpp"
#include "ui/json.hpp"
#include "ui/messages.hpp"

#include <fmt/core.h>

#include <array>
#include <ctime>

namespace huff::cli::tar {
namespace {

std::string local_time(std::time_t seconds) {
    std::tm parts{};
    std::array<char, 64> text{};
    if (::localtime_r(&seconds, &parts) == nullptr ||
        std::strftime(text.data(), text.size(), "%Y-%m-%d %H:%M", &parts) == 0) {
        return fmt::format("@{}", seconds);
    }
    return text.data();
}

/// As ls shows it, but with an "h" for a hard link.
std::string mode_text(const Member& member) {
    const Owned<archive_entry> entry = own(la().entry_new());
    la().entry_set_mode(entry.get(), static_cast<mode_t>(member.type | member.mode));
    // The eleventh character would only flag an access control list.
    std::string text(or_empty(la().entry_strmode(entry.get())).substr(0, 10));
    if (member.is_hard_link) {
        text[0] = 'h';
    }
    return text;
}

std::string account_text(const Account& account) {
    return account.name.empty() ? std::to_string(account.id) : printable(account.name);
}

std::string text_line(const Member& member, bool owners) {
    std::string line = mode_text(member);
    if (owners) {
        line +=
            fmt::format(" {:<17}", account_text(member.user) + '/' + account_text(member.group));
    }
    line += fmt::format(" {:>12} {} {}", member.size, local_time(member.modified.tv_sec),
                        printable(member.name));
    if (member.is_hard_link || member.type == S_IFLNK) {
        line += (member.is_hard_link ? " link to " : " -> ") + printable(member.link_target);
    }
    return line + '\n';
}

std::string_view type_name(const Member& member) {
    if (member.is_hard_link) {
        return "hardlink";
    }
    switch (member.type) {
    case S_IFREG:
        return "file";
    case S_IFDIR:
        return "directory";
    case S_IFLNK:
        return "symlink";
    case S_IFIFO:
        return "fifo";
    case S_IFCHR:
        return "character_device";
    case S_IFBLK:
        return "block_device";
    default:
        return "other";
    }
}

std::string json_line(const Member& member, bool owners) {
    std::string line =
        fmt::format(R"({{{},"type":"{}","mode":"{:04o}","size":{},"mtime":{},"mtime_nsec":{})",
                    json_name_member("name", member.name), type_name(member), member.mode,
                    member.size, member.modified.tv_sec, member.modified.tv_nsec);
    if (member.is_hard_link || member.type == S_IFLNK) {
        line += ',' + json_name_member("target", member.link_target);
    }
    if (owners) {
        line += fmt::format(R"(,"uid":{},"gid":{},{},{})", member.user.id, member.group.id,
                            json_name_member("user", member.user.name),
                            json_name_member("group", member.group.name));
    }
    return line + "}\n";
}

int print_members(const ListRequest& request) {
    InputFile file(request.archive);
    prefer_huge_pages(0);
    using Access = ArchiveInput::Access;
    ArchiveInput input(file, request.salvage ? Access::salvage : Access::parts, thread_count(0));
    Selection selection(request.members);
    const auto line_for = request.json ? json_line : text_line;
    for (auto member = input.first_member(); member; member = input.members().next_member()) {
        if (selection.wants(normalized_name(member->name))) {
            member->mode = mode_with_acl(member->mode, member->extended.access_acl);
            if (request.numeric_owner) {
                member->user.name = member->group.name = "";
            }
            print_result(line_for(*member, request.owners));
        }
    }
    std::vector<Failure> failures = input.damage(selection);
    for (const std::string& name : selection.missing()) {
        failures.emplace_back(name, selection.why_missing(name, input.description()));
    }
    for (const Failure& failure : failures) {
        print_error(failure.what());
    }
    return failures.empty() ? exit_success : exit_failure;
}

} // namespace

int list(const ListRequest& request) {
    return report_failure(
        input_name(request.archive), [&] { return print_members(request); }, InputRole::archive);
}

} // namespace huff::cli::tar
