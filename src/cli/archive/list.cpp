#include "archive/list.hpp"

#include "archive/archive_input.hpp"
#include "failure.hpp"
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

std::string text_line(archive_entry* member) {
    // Like ls; the eleventh character would only flag an access control list.
    const std::string_view mode = or_empty(la().entry_strmode(member)).substr(0, 10);
    std::string line = fmt::format("{} {:>12} {} {}", mode, la().entry_size(member),
                                   local_time(la().entry_mtime(member)),
                                   printable(or_empty(la().entry_pathname(member))));
    if (const char* const target = la().entry_hardlink(member)) {
        line[0] = 'h';
        line += " link to " + printable(target);
    } else if (la().entry_filetype(member) == AE_IFLNK) {
        line += " -> " + printable(or_empty(la().entry_symlink(member)));
    }
    return line + '\n';
}

std::string_view type_name(archive_entry* member) {
    if (la().entry_hardlink(member) != nullptr) {
        return "hardlink";
    }
    switch (la().entry_filetype(member)) {
    case AE_IFREG:
        return "file";
    case AE_IFDIR:
        return "directory";
    case AE_IFLNK:
        return "symlink";
    case AE_IFIFO:
        return "fifo";
    case AE_IFCHR:
        return "character_device";
    case AE_IFBLK:
        return "block_device";
    default:
        return "other";
    }
}

std::string json_line(archive_entry* member) {
    std::string line =
        fmt::format(R"({{{},"type":"{}","mode":"{:04o}","size":{},"mtime":{},"mtime_nsec":{})",
                    json_name_member("name", or_empty(la().entry_pathname(member))),
                    type_name(member), la().entry_perm(member), la().entry_size(member),
                    la().entry_mtime(member), la().entry_mtime_nsec(member));
    const char* const hard_link = la().entry_hardlink(member);
    if (const char* const target = hard_link != nullptr ? hard_link : la().entry_symlink(member)) {
        line += ',' + json_name_member("target", target);
    }
    return line + "}\n";
}

int print_members(const ListRequest& request) {
    InputFile file(request.archive);
    ArchiveInput input(file, ArchiveInput::Access::parts, 0);
    while (archive_entry* const member = input.members().next_member()) {
        print_result(request.json ? json_line(member) : text_line(member));
    }
    return exit_success;
}

} // namespace

int list(const ListRequest& request) {
    return report_failure(input_name(request.archive), [&] { return print_members(request); });
}

} // namespace huff::cli::tar
