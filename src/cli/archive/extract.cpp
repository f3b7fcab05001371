#include "archive/extract.hpp"

#include "archive/archive_input.hpp"
#include "archive/member_names.hpp"
#include "archive/member_writer.hpp"
#include "archive/selection.hpp"
#include "failure.hpp"
#include "ui/escape.hpp"
#include "ui/progress.hpp"
#include "ui/sizes.hpp"

#include <huff/error.hpp>

#include <fmt/core.h>

#include <unordered_map>

namespace huff::cli::tar {
namespace {

/// Decides what becomes of each member. A member that fails is reported and the rest go on.
class Extraction {
public:
    Extraction(const ExtractRequest& request, const InputFile& file, ArchiveInput& input)
        : request_(request), file_(file), input_(input), selection_(request.members),
          writer_(request.folder, request.privileged, file.status()) {}

    /// Goes on from `member`, which has just been read.
    void run(archive_entry* member) {
        try {
            for (; member != nullptr; member = input_.members().next_member()) {
                visit(member);
            }
        } catch (...) {
            writer_.finish(); // What came before the damage is still worth having in full.
            throw;
        }
        failures_ += writer_.finish();
        for (const std::string& name : selection_.missing()) {
            report(Failure(name, fmt::format("is not in {}; 'huff l' shows what is",
                                             printable(file_.name()))));
        }
    }

    [[nodiscard]] std::uint64_t members() const { return members_; }
    [[nodiscard]] std::uint64_t bytes() const { return bytes_; }
    [[nodiscard]] std::uint64_t failures() const { return failures_; }

private:
    /// A file is known by the offset of the member that holds its content.
    using FileId = std::uint64_t;

    struct NameState {
        std::optional<FileId> in_archive; ///< What the name stands for so far.
        std::optional<FileId> on_disk;    ///< What we have put under it.
    };
    using Names = std::unordered_map<std::string, NameState>;
    using Name = Names::value_type;

    void visit(archive_entry* member) {
        const std::string stored(or_empty(la().entry_pathname(member)));
        const bool escapes = can_escape(stored);
        const std::optional<FileId> id = identify(member);
        Name& name = *names_.try_emplace(plain_name(stored)).first;
        if (!escapes) {
            name.second.in_archive = id;
        }
        if (!selection_.wants(name.first)) {
            return;
        }
        if (request_.verbosity == Verbosity::verbose) {
            print_note(printable(stored));
        }
        try {
            if (escapes) {
                throw Failure(stored, "not extracted, as a leading / or a .. could lead outside "
                                      "the target folder; 'tar -I huff' can rename members");
            }
            extract_member(name, member);
            ++members_;
        } catch (const Failure& failure) {
            if (input_.members().has_failed()) {
                throw;
            }
            report(failure);
        }
    }

    /// Nothing for a folder, or for a hard link to anything but an earlier file of the archive.
    std::optional<FileId> identify(archive_entry* member) {
        if (const char* const target = la().entry_hardlink(member)) {
            const auto earlier = names_.find(plain_name(target));
            if (can_escape(target) || earlier == names_.end()) {
                return std::nullopt;
            }
            return earlier->second.in_archive;
        }
        if (la().entry_filetype(member) == AE_IFDIR) {
            return std::nullopt;
        }
        return input_.members().member_offset();
    }

    void extract_member(Name& name, archive_entry* member) {
        auto& [path, state] = name;
        // In a tar that was appended to, a later member is a newer version of an earlier one.
        const bool overwrite = request_.force || state.on_disk.has_value();
        const char* const link_target = la().entry_hardlink(member);
        if (link_target != nullptr) {
            if (!state.in_archive) {
                throw Failure(path, fmt::format("not extracted, as it is a hard link to {}, which "
                                                "is no earlier file inside the archive",
                                                printable(link_target)));
            }
            extract_hard_link(path, *state.in_archive, link_target, overwrite);
        } else if (state.in_archive) {
            extract_file(path, member, input_.members(), overwrite);
        } else {
            writer_.write_folder(path, member, overwrite);
        }
        state.on_disk = state.in_archive;
        if (state.on_disk) {
            last_extracted_as_[*state.on_disk] = &name;
        }
    }

    void extract_hard_link(const std::string& name, FileId id, std::string_view target,
                           bool overwrite) {
        const Name* const twin = last_extracted_as_[id];
        if (twin != nullptr && twin->second.on_disk == id) {
            writer_.write_hard_link(name, twin->first, overwrite);
            return;
        }
        // The content came with a name that was not extracted, so go back for it.
        const std::unique_ptr<TarReader> reader = input_.reread_from(id);
        archive_entry* const original = reader ? reader->next_member() : nullptr;
        if (original == nullptr) {
            throw Failure(name, fmt::format("is a hard link to {}, which was not extracted; "
                                            "extract both, or read the archive from a file",
                                            printable(target)));
        }
        extract_file(name, original, *reader, overwrite);
    }

    void extract_file(const std::string& name, archive_entry* member, TarReader& reader,
                      bool overwrite) {
        const auto size = static_cast<std::uint64_t>(la().entry_size(member));
        if (size > request_.options.max_output - bytes_) {
            throw Error(ErrorCode::output_limit,
                        fmt::format("{} would take the output past the limit of {}",
                                    printable(name),
                                    format_count(request_.options.max_output, "byte")));
        }
        writer_.write_file(name, member, reader, overwrite);
        bytes_ += size;
    }

    void report(const Failure& failure) {
        print_error(failure.what());
        ++failures_;
    }

    const ExtractRequest& request_;
    const InputFile& file_;
    ArchiveInput& input_;
    Selection selection_;
    MemberWriter writer_;
    Names names_;
    std::unordered_map<FileId, const Name*> last_extracted_as_;
    std::uint64_t members_ = 0;
    std::uint64_t bytes_ = 0;
    std::uint64_t failures_ = 0;
};

int extract_archive(const ExtractRequest& request) {
    using Access = ArchiveInput::Access;
    const Access access = request.members.empty() ? Access::everything : Access::parts;
    InputFile file(request.archive);
    const bool total_is_known = access == Access::everything && file.is_seekable();
    Progress progress(request.verbosity,
                      total_is_known ? std::optional(file.size()) : std::nullopt);
    file.report_to(progress);

    ArchiveInput input(file, access, request.options.threads);
    // Read first, so that a file that is no archive does not get a target folder made for it.
    archive_entry* const first = input.members().next_member();
    Extraction extraction(request, file, input);
    extraction.run(first);
    progress.finish(file.name(),
                    fmt::format("{}, {}", format_count(extraction.members(), "member"),
                                format_size(extraction.bytes())),
                    extraction.bytes());
    return extraction.failures() == 0 ? exit_success : exit_failure;
}

} // namespace

int extract(const ExtractRequest& request) {
    return report_failure(input_name(request.archive), [&] { return extract_archive(request); });
}

} // namespace huff::cli::tar
