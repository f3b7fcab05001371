#include "archive/reading/list.hpp"

#include "archive/comparing/disk_comparison.hpp"
#include "archive/reading/archive_input.hpp"
#include "failure.hpp"
#include "names.hpp"
#include "os/process.hpp"
#include "os/text.hpp"
#include "text/escape.hpp"
#include "text/json.hpp"
#include "threads.hpp"
#include "ui/messages.hpp"

#include <fmt/core.h>

#include <array>
#include <ctime>

namespace huff::cli::tar {
namespace {

std::string local_time(std::int64_t seconds) {
    const std::optional<std::tm> parts = os::local_time(seconds);
    std::array<char, 64> text{};
    if (!parts || std::strftime(text.data(), text.size(), "%Y-%m-%d %H:%M", &*parts) == 0) {
        return fmt::format("@{}", seconds);
    }
    return text.data();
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
    line += fmt::format(" {:>12} {} {}", member.size, local_time(member.modified.seconds),
                        printable(member.name));
    if (member.is_link()) {
        line += (member.is_hard_link ? " link to " : " -> ") + printable(member.link_target);
    }
    return line + '\n';
}

std::string_view type_name(const Member& member) {
    if (member.is_hard_link) {
        return "hardlink";
    }
    switch (member.type) {
    case os::FileType::regular:
        return "file";
    case os::FileType::folder:
        return "directory";
    case os::FileType::symlink:
        return "symlink";
    case os::FileType::fifo:
        return "fifo";
    case os::FileType::character_device:
        return "character_device";
    case os::FileType::block_device:
        return "block_device";
    default:
        return "other";
    }
}

/// The keys and values of a JSON object, without its braces.
std::string json_fields(const Member& member, bool owners) {
    std::string line =
        fmt::format(R"({},"type":"{}","mode":"{:04o}","size":{},"mtime":{},"mtime_nsec":{})",
                    json_name_member("name", member.name), type_name(member), member.mode,
                    member.size, member.modified.seconds, member.modified.nanoseconds);
    if (member.is_link()) {
        line += ',' + json_name_member("target", member.link_target);
    }
    if (owners) {
        line += fmt::format(R"(,"uid":{},"gid":{},{},{})", member.user.id, member.group.id,
                            json_name_member("user", member.user.name),
                            json_name_member("group", member.group.name));
    }
    return line;
}

std::string member_line(const Member& member, const ListRequest& request) {
    return request.json ? '{' + json_fields(member, request.owners) + "}\n"
                        : text_line(member, request.owners);
}

std::string difference_line(const Member& member, const Differences& differences,
                            const ListRequest& request) {
    std::string list;
    for (const std::string_view difference : differences) {
        list += list.empty() ? "" : request.json ? "," : ", ";
        list += request.json ? json_string(difference) : std::string(difference);
    }
    if (request.json) {
        return fmt::format("{{{},\"differences\":[{}]}}\n", json_fields(member, request.owners),
                           list);
    }
    return fmt::format("{}: {}{}\n", printable(member.name),
                       differences.front() == missing_on_disk ? "" : "differs in ", list);
}

/// The member with the mode that `ls` would show, and without the names that are not asked for.
Member as_shown(Member member, const ListRequest& request) {
    member.mode = os::mode_with_acl(member.mode, member.extended.access_acl);
    if (request.numeric_owner) {
        member.user.name = member.group.name = "";
    }
    return member;
}

/// Returns whether the member is as it is on disk, and otherwise says why not.
bool print_differences(const Member& member, DiskComparison& comparison, ArchiveInput& input,
                       const ListRequest& request) {
    Differences differences;
    if (const auto failure =
            input.try_member([&] { differences = comparison.differences(member, input); })) {
        print_error(failure->what());
        return false;
    }
    if (!differences.empty()) {
        print_result(difference_line(as_shown(member, request), differences, request));
    }
    return differences.empty();
}

int print_members(const ListRequest& request) {
    InputFile file(request.archive);
    os::prefer_huge_pages(thread_count(request.options.threads));
    std::optional<DiskComparison> comparison;
    if (request.compare) {
        comparison.emplace(file, request);
    }
    using Access = ArchiveInput::Access;
    ArchiveInput input(file, request.salvage ? Access::salvage : Access::parts,
                       thread_count(request.options.threads));
    Selection selection(request.members);
    bool all_agree = true;
    for (auto member = input.first_member(); member; member = input.next_member()) {
        if (!selection.wants(member->name)) {
            continue;
        }
        if (comparison) {
            all_agree &= print_differences(*member, *comparison, input, request);
        } else {
            print_result(member_line(as_shown(std::move(*member), request), request));
        }
    }
    std::vector<Failure> failures = input.damage(selection);
    for (const std::string& name : selection.missing()) {
        failures.emplace_back(name, selection.why_missing(name, input.description()));
    }
    for (const Failure& failure : failures) {
        print_error(failure.what());
    }
    return failures.empty() && all_agree ? exit_success : exit_failure;
}

} // namespace

int list(const ListRequest& request) {
    if (!request.compare && (request.folder || request.dereference || request.no_xattrs)) {
        throw UsageError("-C, --dereference and --no-xattrs describe the files on disk; add "
                         "--compare");
    }
    return report_failure(
        input_name(request.archive), [&] { return print_members(request); }, InputRole::archive);
}

} // namespace huff::cli::tar
