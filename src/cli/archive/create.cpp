#include "archive/create.hpp"

#include "archive/member_names.hpp"
#include "archive/tar_source.hpp"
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

namespace huff::cli::tar {
namespace {

TreeWalk start_walk(const Descriptor& base, const CreateRequest& request) {
    return {base.get(), request.paths, Exclusions(request.excluded_globs)};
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

/// `huff a -f notes.txt *.txt` would otherwise destroy a file that it was asked to keep.
void refuse_archive_among_paths(const Descriptor& base, const CreateRequest& request) {
    FileStatus older{};
    if (request.archive == standard_stream || request.archive.ends_with(".huff") ||
        ::lstat(request.archive.c_str(), &older) != 0 || !S_ISREG(older.st_mode)) {
        return;
    }
    for (const std::string& path : request.paths) {
        FileStatus named{};
        if (::fstatat(base.get(), path.c_str(), &named, AT_SYMLINK_NOFOLLOW) == 0 &&
            is_same_file(named, older)) {
            throw Failure(request.archive,
                          "is both the archive and a file to add; name another archive");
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

int write_archive(const CreateRequest& request) {
    const Descriptor base = try_open(request.folder, O_RDONLY | O_DIRECTORY);
    if (!base.is_open()) {
        throw Failure(request.folder, "open", errno);
    }
    refuse_archive_among_paths(base, request);
    OutputFile output(request.archive, {.force = request.force, .compressed = true});
    warn_of_trimmed_paths(request);

    prefer_huge_pages(request.options.threads);

    const bool may_show_bar = request.verbosity != Verbosity::quiet && ::isatty(STDERR_FILENO) != 0;
    Progress progress(request.verbosity,
                      may_show_bar ? estimate_total(start_walk(base, request)) : std::nullopt);
    output.report_to(progress);
    TarSource tar(start_walk(base, request), archive_files(output), request.verbosity, progress);
    const Totals totals = compress(tar, output, request.options);

    // A mistyped path must not replace a good archive with an empty one.
    if (tar.members() == 0) {
        throw Failure(output.name(),
                      "there is nothing to put in it; check the paths and --exclude");
    }
    output.commit();
    progress.finish(output.name(),
                    format_count(tar.members(), "member") + ", " + describe_compression(totals),
                    totals.original_bytes);
    if (tar.failures() > 0) {
        throw Failure(output.name(), fmt::format("written, but incomplete: see the {} above",
                                                 format_count(tar.failures(), "error")));
    }
    return exit_success;
}

} // namespace

int create(const CreateRequest& request) {
    return report_failure(request.archive, [&] { return write_archive(request); });
}

} // namespace huff::cli::tar
