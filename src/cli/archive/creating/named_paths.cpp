#include "archive/creating/named_paths.hpp"

#include "batch/file_list.hpp"
#include "tar/member_names.hpp"
#include "text/escape.hpp"

#include <fmt/core.h>

#include <chrono>
#include <set>

namespace huff::cli::tar {
namespace {

/// The folders above the named paths that the archive knows as files or symlinks. They have to be
/// stored too, or what is in them could not be extracted.
std::vector<std::string> files_turned_folders(os::Handle base, const CreateRequest& request,
                                              const LatestMembers& stored) {
    std::set<std::string> folders;
    for (const std::string& path : request.paths) {
        const std::string name = storable_name(path);
        for (const std::string_view above : folders_above(name)) {
            const LatestMembers::Entry* const member = stored.find(above);
            if (member == nullptr || member->type == os::FileType::folder) {
                continue;
            }
            const std::string folder = dropped_prefix(path).append(above);
            if (os::status({base, folder}, os::follow_if(request.dereference))->is_folder()) {
                folders.insert(folder);
            }
        }
    }
    return {folders.begin(), folders.end()};
}

} // namespace

void add_listed_paths(CreateRequest& request) {
    // A list from find names the files inside an excluded folder too.
    const Exclusions exclusions(request.excluded_globs);
    for (const std::string& list : request.file_lists) {
        for (std::string& path : read_file_list(list, request.null_separated)) {
            if (!exclusions.excludes_with_folders(dropped_prefix(path), storable_name(path))) {
                request.paths.push_back(std::move(path));
            }
        }
    }
}

void warn_of_trimmed_paths(const CreateRequest& request) {
    for (const std::string& path : request.paths) {
        if (can_escape(path) && request.verbosity != Verbosity::quiet) {
            print_warning(path, fmt::format("stored as {}, since names with a leading / or with .. "
                                            "cannot be extracted",
                                            printable(storable_name(path))));
            return; // Once is enough for a whole `/some/folder/*`.
        }
    }
}

FilesToAdd start_walk(os::Handle base, const CreateRequest& request, const LatestMembers* stored) {
    return {base,
            request.paths,
            stored != nullptr ? files_turned_folders(base, request, *stored)
                              : std::vector<std::string>(),
            Exclusions(request.excluded_globs),
            {.follows_symlinks = request.dereference,
             .enters_folders = !request.no_recursion,
             .stays_on_file_system = request.one_file_system,
             .skips_caches = request.exclude_caches}};
}

std::optional<std::uint64_t> estimate_total(FilesToAdd walk) {
    using Clock = std::chrono::steady_clock;
    const auto deadline = Clock::now() + std::chrono::milliseconds(100);
    std::uint64_t total = 0;
    try {
        while (const auto found = walk.next()) {
            if (Clock::now() > deadline) {
                return std::nullopt;
            }
            total += found->status.regular_size().value_or(0);
        }
    } catch (const Failure&) {
        return std::nullopt; // The real walk will report it.
    }
    return total;
}

} // namespace huff::cli::tar
