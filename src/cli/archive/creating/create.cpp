#include "archive/creating/create.hpp"

#include "archive/creating/archive_name.hpp"
#include "archive/creating/older_archive.hpp"
#include "archive/creating/tar_source.hpp"
#include "archive/member_names.hpp"
#include "archive/open_folder.hpp"
#include "batch/file_list.hpp"
#include "failure.hpp"
#include "heap.hpp"
#include "io/output_file.hpp"
#include "ui/escape.hpp"
#include "ui/sizes.hpp"

#include <huff/stream.hpp>

#include <fmt/core.h>

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <chrono>
#include <cstdlib>

namespace huff::cli::tar {
namespace {

TreeWalk start_walk(int base, const CreateRequest& request) {
    return {base,
            request.paths,
            Exclusions(request.excluded_globs),
            {.follows_symlinks = request.dereference,
             .enters_folders = !request.no_recursion,
             .stays_on_file_system = request.one_file_system}};
}

/// The time that builds give to what they make, by the convention of reproducible-builds.org.
std::int64_t source_date_epoch() {
    const std::string_view text = or_empty(std::getenv("SOURCE_DATE_EPOCH"));
    const std::optional<std::int64_t> seconds = text.empty() ? 0 : parse_pax_number(text);
    if (!seconds || *seconds < 0) {
        throw UsageError(
            fmt::format("SOURCE_DATE_EPOCH: '{}' is not a whole number of seconds since 1970",
                        printable(text)));
    }
    return *seconds;
}

TarOptions tar_options(const CreateRequest& request) {
    return {.stores_xattrs = !request.no_xattrs && !request.reproducible,
            .stores_owner_names = !request.numeric_owner,
            .follows_symlinks = request.dereference,
            .fixed_time = request.reproducible ? std::optional(source_date_epoch()) : std::nullopt};
}

/// The bytes to read, for the progress bar. Gives up on a large tree rather than delay the work.
std::optional<std::uint64_t> estimate_total(TreeWalk walk) {
    using Clock = std::chrono::steady_clock;
    const auto deadline = Clock::now() + std::chrono::milliseconds(100);
    std::uint64_t total = 0;
    try {
        while (const auto found = walk.next()) {
            if (Clock::now() > deadline) {
                return std::nullopt;
            }
            if (S_ISREG(found->status.st_mode)) {
                total += static_cast<std::uint64_t>(found->status.st_size);
            }
        }
    } catch (const Failure&) {
        return std::nullopt; // The real walk will report it.
    }
    return total;
}

/// The regular files that are, or are about to be replaced by, the archive.
std::vector<FileStatus> archive_files(const OutputFile& output) {
    std::vector<FileStatus> files{status_of(output.descriptor(), output.name())};
    FileStatus older{};
    if (output.is_new_file() && ::lstat(output.name().c_str(), &older) == 0) {
        files.push_back(older);
    }
    std::erase_if(files, [](const FileStatus& file) { return !S_ISREG(file.st_mode); });
    return files;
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

void add_listed_paths(CreateRequest& request) {
    // A list from find names the files inside an excluded folder too.
    const Exclusions exclusions(request.excluded_globs);
    for (const std::string& list : request.file_lists) {
        for (std::string& path : read_file_list(list, request.null_separated)) {
            if (!exclusions.excludes_with_folders(storable_name(path))) {
                request.paths.push_back(std::move(path));
            }
        }
    }
}

/// An archive that lacks something never replaces another, which may be the last good backup.
/// Returns what to say about an archive with errors.
std::string commit(OutputFile& output, const TarSource& tar, bool replaces) {
    const std::string errors =
        fmt::format("see the {} above", format_count(tar.failures(), "error"));
    FileStatus older{};
    if (tar.lacks_something() && replaces && output.is_new_file() &&
        ::lstat(output.name().c_str(), &older) == 0) {
        output.redirect(output.name() + ".incomplete");
        output.commit();
        return fmt::format("not replaced, as the new archive is incomplete ({}); that one is {}",
                           errors, printable(output.name()));
    }
    output.commit();
    return "written, but incomplete: " + errors;
}

int write_archive(int base, const CreateRequest& request) {
    TarOptions options = tar_options(request);
    refuse_mistaken_archive(base, request);
    const std::unique_ptr<OlderArchive> older =
        request.append ? OlderArchive::open(request.archive) : nullptr;
    if (older) {
        options.first_offset = older->next_stamp();
    }
    // What is appended to may be the only copy of its members, so it must survive a power cut.
    const bool replaces = request.append ? older != nullptr : request.force;
    OutputFile output(older ? older->path() : request.archive,
                      {.force = replaces, .compressed = true, .durable = older != nullptr});
    warn_of_trimmed_paths(request);

    prefer_huge_pages(request.options.threads);

    const bool may_show_bar = request.verbosity != Verbosity::quiet && ::isatty(STDERR_FILENO) != 0;
    Progress progress(request.verbosity,
                      may_show_bar ? estimate_total(start_walk(base, request)) : std::nullopt);
    output.report_to(progress);
    TarSource tar(start_walk(base, request), options, archive_files(output), request.verbosity,
                  progress);
    const Totals totals = older ? older->extend(tar, output, request.options)
                                : compress(tar, output, request.options);

    // A mistyped path must not replace a good archive with an empty one.
    if (tar.members() == 0) {
        throw Failure(output.name(),
                      "there is nothing to put in it; check the paths and --exclude");
    }
    const std::string name = output.name();
    const std::string outcome = commit(output, tar, replaces);
    progress.finish(output.name(),
                    format_count(tar.members(), "member") + ", " + describe_compression(totals),
                    totals.original_bytes);
    if (tar.failures() > 0) {
        throw Failure(name, outcome);
    }
    return exit_success;
}

} // namespace

int create(CreateRequest request) {
    if (request.null_separated && request.file_lists.empty()) {
        throw UsageError("-0 describes a list of files; add --files-from LIST");
    }
    if (request.append && descriptor_named_by(request.archive)) {
        throw UsageError("--append needs a file; it cannot add to a pipe or an open descriptor");
    }
    return report_failure(
        std::string(request.archive),
        [&] {
            // Without -C nothing is opened, so absolute paths need no right to the working
            // directory.
            const Descriptor folder =
                request.folder ? try_open(*request.folder, for_search) : Descriptor();
            if (request.folder && !folder.is_open()) {
                throw Failure(*request.folder, "open", errno);
            }
            const int base = request.folder ? folder.get() : AT_FDCWD;
            if (request.paths.empty() && request.file_lists.empty()) {
                name_archive_after_folder(base, request);
            }
            add_listed_paths(request);
            return write_archive(base, request);
        },
        InputRole::archive);
}

} // namespace huff::cli::tar
