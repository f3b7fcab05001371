#include "failure.hpp"

#include "batch/suffix.hpp"
#include "ui/escape.hpp"
#include "ui/messages.hpp"
#include "ui/utf8.hpp"

#include <huff/error.hpp>

#include <fmt/core.h>

#include <cerrno>
#include <new>
#include <string>
#include <system_error>

namespace huff::cli {
namespace {

std::string_view advice_for(int error_number, std::string_view name) {
    switch (error_number) {
    case ENOENT:
    case ENOTDIR:
        if (!is_utf8(name)) {
            return "; check the path, which is not UTF-8: a list may have to be saved as that";
        }
        // Such a space is invisible in the message, and in the list that it came from.
        return name.starts_with(' ') || name.ends_with(' ') || name.ends_with('\t')
                   ? "; check the path, which starts or ends with a space"
                   : "; check the path";
    case EACCES:
    case EPERM:
        return "; check the permissions of the file and its folder";
    case ENOSPC:
    case EDQUOT:
        return "; free some space or write elsewhere";
    case EROFS:
        return "; write elsewhere";
    case EFBIG:
        return "; raise 'ulimit -f' or write to another file system";
    case ENAMETOOLONG:
        return "; use a shorter name";
    case EMFILE:
        return "; raise 'ulimit -n' or use fewer threads (-T)";
    case EIO:
        return "; check the device";
    default:
        return "";
    }
}

std::string_view advice_for(ErrorCode code, std::string_view name, InputRole role) {
    const bool is_archive = role == InputRole::archive;
    switch (code) {
    case ErrorCode::not_huff:
        if (is_archive && has_suffix(name)) {
            return "; if only its start is damaged, try 'huff x --salvage'";
        }
        return has_suffix(name) ? "; if only its start is damaged, try 'huff d --salvage IN OUT'"
                                : "";
    case ErrorCode::truncated:
    case ErrorCode::damaged:
    case ErrorCode::trailing_data:
        if (is_archive) {
            return "; 'huff x --salvage' extracts the members that are intact";
        }
        return name.ends_with(archive_suffix)
                   ? "; 'huff x --salvage' extracts the members that are intact, and 'huff d "
                     "--salvage IN OUT' recovers the bytes"
                   : "; 'huff d --salvage IN OUT' recovers what is intact";
    case ErrorCode::newer_format:
        return "; upgrade huff, or have the file made again with --format 3";
    case ErrorCode::output_limit:
        return "; raise --max-output if you trust this file";
    case ErrorCode::out_of_range:
        return "; 'huff info' shows the original size";
    case ErrorCode::input_changed:
        return "; try again once nothing writes to it, or leave out --single-tree";
    default:
        return "";
    }
}

} // namespace

Failure::Failure(std::string_view name, std::string_view cause)
    : std::runtime_error(fmt::format("{}: {}", name.empty() ? "''" : printable(name), cause)) {}

Failure::Failure(std::string_view name, std::string_view action, int error_number)
    : Failure(name,
              fmt::format("cannot {}: {}{}", action, std::generic_category().message(error_number),
                          advice_for(error_number, name))) {
    error_number_ = error_number;
}

int report_failure(std::string_view name, const std::function<int()>& work, InputRole role) {
    try {
        return work();
    } catch (const Failure& failure) {
        print_error(failure.what());
    } catch (const Error& error) {
        print_error(fmt::format("{}: {}{}", printable(name), error.what(),
                                advice_for(error.code(), name, role)));
    } catch (const WindowMemoryError& error) {
        print_error(fmt::format("{}: {}; allow more memory, try fewer threads (-T 1), or compress "
                                "with a smaller --window",
                                printable(name), error.what()));
    } catch (const std::bad_alloc&) {
        print_error(fmt::format("{}: out of memory; try fewer threads (-T 1), or allow more",
                                printable(name)));
    }
    return exit_failure;
}

} // namespace huff::cli
