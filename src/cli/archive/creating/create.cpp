#include "archive/creating/create.hpp"

#include "archive/base_folder.hpp"
#include "archive/creating/archive_name.hpp"
#include "archive/creating/named_paths.hpp"
#include "archive/creating/older_archive.hpp"
#include "archive/creating/tar_source.hpp"
#include "failure.hpp"
#include "io/checked_calls.hpp"
#include "io/output_file.hpp"
#include "os/console.hpp"
#include "os/process.hpp"
#include "tar/raw_headers.hpp"
#include "text/counts.hpp"
#include "text/escape.hpp"
#include "threads.hpp"

#include <huff/stream.hpp>

#include <fmt/core.h>

namespace huff::cli::tar {
namespace {

/// The time that builds give to what they make, by the convention of reproducible-builds.org.
std::int64_t source_date_epoch() {
    const std::string text = os::environment("SOURCE_DATE_EPOCH");
    const std::optional<std::int64_t> seconds = text.empty() ? 0 : parse_pax_number(text);
    if (!seconds || *seconds < 0) {
        throw UsageError(
            fmt::format("SOURCE_DATE_EPOCH: '{}' is not a whole number of seconds since 1970",
                        printable(text)));
    }
    return *seconds;
}

TarOptions tar_options(const CreateRequest& request) {
    return {.metadata = {.with_xattrs = !request.no_xattrs && !request.reproducible,
                         .normalizes_modes = request.normalize_modes},
            .stores_owner_names = !request.numeric_owner,
            .follows_symlinks = request.dereference,
            .fixed_time = request.reproducible ? std::optional(source_date_epoch()) : std::nullopt};
}

/// The regular file that is the archive, or is about to be replaced by it.
std::optional<os::Inode> archive_file(const OutputFile& output) {
    const os::Status status = output.is_new_file() ? *os::status(output.name(), os::Symlink::itself)
                                                   : status_of(output.handle(), output.name());
    return status.is_regular() ? std::optional(status.inode) : std::nullopt;
}

std::string see_errors(const Problems& problems) {
    return fmt::format("see the {} above", format_count(problems.errors(), "error"));
}

/// Writes the archive. An append may take several attempts, of which only the last leaves a trace.
class Archiver {
public:
    Archiver(os::Handle base, const CreateRequest& request)
        : base_(base), request_(request), options_(tar_options(request)) {}

    void run() {
        refuse_mistaken_archive(base_, request_);
        warn_of_trimmed_paths(request_);
        os::prefer_huge_pages(thread_count(request_.options.threads));
        if (request_.append) {
            open_older();
        }
        for (bool is_done = false; !is_done;) {
            try {
                is_done = attempt();
            } catch (const AlreadyExists&) {
                // An archive that is not there yet cannot be locked. So appends race to create it,
                // and those that lose add to the winner's.
                if (!request_.append || older_ || !open_older()) {
                    throw;
                }
                say_why_again("as another program has created it meanwhile");
            }
        }
    }

private:
    /// Returns whether there is one.
    bool open_older() {
        std::unique_ptr<LockedArchive> archive =
            LockedArchive::lock(request_.archive, request_.verbosity);
        if (archive) {
            refuse_foreign_archive(archive->file(), request_);
            older_ =
                std::make_unique<OlderArchive>(std::move(archive), options_.metadata.with_xattrs);
            options_.first_offset = older_->next_stamp();
        }
        return older_ != nullptr;
    }

    void say_why_again(std::string_view reason) const {
        if (request_.verbosity != Verbosity::quiet) {
            print_note(
                fmt::format("huff: {}: starting again, {}", printable(request_.archive), reason));
        }
    }

    /// Returns false if it has written nothing, and must be called again.
    bool attempt() {
        // What is appended to may be the only copy of its members, so it must survive a power cut.
        OutputFile output(older_ ? older_->path() : request_.archive,
                          {.force = request_.append ? older_ != nullptr : request_.force,
                           .compressed = true,
                           .durable = request_.append,
                           .is_private = older_ != nullptr});
        const LatestMembers* const stored = older_ ? &older_->members() : nullptr;
        const auto walk = [&] { return start_walk(base_, request_, stored); };
        const bool may_show_bar =
            request_.verbosity != Verbosity::quiet && os::is_terminal(os::standard_error());
        Progress progress(request_.verbosity, may_show_bar ? estimate_total(walk()) : std::nullopt);
        output.report_to(progress);
        Problems problems(
            {.failed_reads = request_.ignore_failed_read, .changes = request_.ignore_changed});
        TarSource tar(walk(), options_,
                      {.archive = archive_file(output),
                       .own_files = own_files(output),
                       .spoiled = spoiled_,
                       .stored = request_.update ? stored : nullptr},
                      problems, request_.verbosity, progress);
        if (!tar.start()) {
            finish_without_members(output, problems, progress);
            return true;
        }
        const Totals totals = older_ ? older_->extend(tar, output, request_.options)
                                     : compress(tar, output, request_.options);
        // A spoiled copy would hide a good one from extraction, and --update would take it for the
        // file and never store that again.
        if (request_.append && !tar.spoiled().empty()) {
            spoiled_.insert(tar.spoiled().begin(), tar.spoiled().end());
            say_why_again("without what could not be read to its end");
            return false;
        }
        if (older_) {
            older_->lock().make_replaceable();
        }
        const std::string name = output.name();
        const std::string outcome = commit(output, problems);
        progress.finish(output.name(),
                        format_count(tar.members(), "member") + ", " + describe_compression(totals),
                        totals.original_bytes);
        if (problems.errors() > 0) {
            throw Failure(name, outcome);
        }
        return true;
    }

    [[nodiscard]] std::set<os::Inode> own_files(const OutputFile& output) const {
        std::set<os::Inode> files;
        if (output.is_new_file()) {
            files.insert(status_of(output.handle(), output.name()).inode);
        }
        if (older_) {
            files.insert(status_of(older_->lock().guard(), output.name()).inode);
        }
        return files;
    }

    void finish_without_members(const OutputFile& output, const Problems& problems,
                                const Progress& progress) const {
        // A mistyped path must not replace a good archive with an empty one.
        if (!older_) {
            throw Failure(output.name(),
                          "there is nothing to put in it; check the paths and --exclude");
        }
        if (problems.errors() > 0) {
            throw Failure(output.name(), "nothing was added: " + see_errors(problems));
        }
        progress.finish(output.name(), "nothing to add", 0);
    }

    /// An archive that lacks something never replaces another, which may be the last good backup.
    /// An append does, since it keeps every old member. Returns what to say if there were errors.
    std::string commit(OutputFile& output, const Problems& problems) const {
        if (problems.lacks_something() && request_.force && !request_.append &&
            output.is_new_file() && os::status(output.name(), os::Symlink::itself)) {
            output.redirect(output.name() + ".incomplete");
            output.commit();
            return fmt::format(
                "not replaced, as the new archive is incomplete ({}); that one is {}",
                see_errors(problems), printable(output.name()));
        }
        output.commit();
        return "written, but incomplete: " + see_errors(problems);
    }

    os::Handle base_;
    const CreateRequest& request_;
    TarOptions options_;
    std::unique_ptr<OlderArchive> older_;
    SpoiledFiles spoiled_;
};

/// Whether the command is `huff a DIR`. A shell gives no PATH either if a quiet night has left no
/// file to append.
bool names_only_a_folder(const CreateRequest& request) {
    return request.paths.empty() && request.file_lists.empty() &&
           !(request.append && expected_size(request.archive));
}

} // namespace

int create(CreateRequest request) {
    request.append |= request.update;
    if (request.append && open_output_named_by(request.archive)) {
        throw UsageError(
            fmt::format("{} needs a file; it cannot add to a pipe or an open descriptor",
                        request.update ? "--update" : "--append"));
    }
    if (request.update && request.reproducible) {
        throw UsageError("--update goes by the files' times, which --reproducible does not store; "
                         "leave out one of them");
    }
    // The name is copied, since name_archive_after_folder() replaces it.
    return report_failure(
        std::string(request.archive),
        [&] {
            const BaseFolder base(request.folder);
            if (names_only_a_folder(request)) {
                name_archive_after_folder(base.get(), request);
            }
            add_listed_paths(request);
            Archiver(base.get(), request).run();
            return exit_success;
        },
        InputRole::archive);
}

} // namespace huff::cli::tar
