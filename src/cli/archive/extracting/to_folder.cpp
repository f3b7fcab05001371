#include "archive/extracting/extraction.hpp"
#include "archive/extracting/member_writer.hpp"
#include "archive/member_names.hpp"
#include "ui/escape.hpp"

#include <fmt/core.h>

#include <atomic>
#include <map>
#include <unordered_map>

namespace huff::cli::tar {
namespace {

/// Decides what becomes of each member, so that the result is that of writing them in order.
class FolderExtraction {
public:
    FolderExtraction(const ExtractRequest& request, ChosenMembers& chosen,
                     const FileStatus& archive_file, unsigned workers)
        : request_(request), chosen_(chosen), writer_(request, archive_file, workers) {
        paths_[std::string(top_folder)].is_folder = true;
    }

    Extracted run() {
        try {
            while (const std::optional<ChosenMember> next = chosen_.next()) {
                visit(*next);
            }
        } catch (...) {
            writer_.finish(); // What came before the damage is still worth having in full.
            throw;
        }
        const std::uint64_t failures = writer_.finish();
        if (has_stripped_any_ && members_ == 0 && failures == 0) {
            print_warning(input_name(request_.archive),
                          fmt::format("nothing is left after --strip-components {}",
                                      request_.stripped_components));
        }
        return {members_, bytes_, failures};
    }

private:
    /// What we have put under a path. The job for a file fills in `file` and `member`.
    struct PathState {
        bool is_folder = false;
        std::optional<FileId> file;
        std::string member; ///< The plain name that `file` has in the archive.
    };
    using Paths = std::unordered_map<std::string, PathState>;
    using Path = Paths::value_type;

    void visit(const ChosenMember& next) {
        const std::string& stored = next.member.name;
        const bool escapes = can_escape(stored);
        const std::optional<std::string> path = stripped_name(stored, request_.stripped_components);
        if (!path && !escapes) {
            has_stripped_any_ = true;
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
            extract_member(claim(*path), next);
        } catch (const Failure& failure) {
            if (chosen_.reader().has_failed()) {
                throw;
            }
            writer_.report(failure);
        }
    }

    /// Waits for any file that may be on its way to this path, or to that of a folder above it.
    Path& claim(const std::string& path) {
        if (std::string folder = SplitName(path).folder; folder != last_folder_) {
            const auto known = paths_.find(folder);
            if (known == paths_.end() || !known->second.is_folder) {
                writer_.wait();
            }
            last_folder_ = std::move(folder);
        }
        const auto [entry, is_new] = paths_.try_emplace(path);
        if (!is_new) {
            writer_.wait();
        }
        return *entry;
    }

    void extract_member(Path& path, const ChosenMember& next) {
        auto& [name, state] = path;
        // In a tar that was appended to, a later member is a newer version of an earlier one. Two
        // members that only --strip-components has given one name are not.
        const bool overwrite = request_.force || (state.file && state.member == next.name);
        if (next.member.is_hard_link) {
            extract_hard_link(path, next, overwrite);
        } else if (next.file) {
            extract_file(path, next, next.member, chosen_.reader(), overwrite);
        } else {
            writer_.write_folder(name, next.member, overwrite);
            state = {.is_folder = true, .file = {}, .member = {}};
            ++members_;
        }
    }

    void extract_hard_link(Path& path, const ChosenMember& link, bool overwrite) {
        const FileId id = link.linked_file();
        writer_.wait();
        if (const Path* const twin = last_path_of_[id];
            twin != nullptr && twin->second.file == id) {
            writer_.write_hard_link(path.first, twin->first, overwrite);
            note_written(path.second, id, link.name, 0);
            last_path_of_[id] = &path;
            return;
        }
        const ChosenMembers::Original original = chosen_.original_of(link);
        extract_file(path, link, original.member, *original.reader, overwrite);
    }

    void extract_file(Path& path, const ChosenMember& next, const Member& member, TarReader& reader,
                      bool overwrite) {
        if (member.size > request_.options.max_output - promised_bytes_) {
            writer_.wait(); // Files that fail do not count.
            promised_bytes_ = bytes_;
            check_output_limit(request_, path.first, member.size, promised_bytes_);
        }
        promised_bytes_ += member.size;
        last_path_of_[*next.file] = &path;
        writer_.write_file(path.first, member, reader, overwrite,
                           [this, &path, id = *next.file, name = next.name, size = member.size] {
                               note_written(path.second, id, name, size);
                           });
    }

    /// Any thread may call this.
    void note_written(PathState& state, FileId id, const std::string& member, std::uint64_t size) {
        state.file = id;
        state.member = member;
        bytes_ += size;
        ++members_;
    }

    const ExtractRequest& request_;
    ChosenMembers& chosen_;
    Paths paths_;
    /// Where each file was last sent. It may have failed there, or have been replaced since.
    std::map<FileId, const Path*> last_path_of_;
    std::string last_folder_;
    bool has_stripped_any_ = false;
    std::uint64_t promised_bytes_ = 0; ///< With the files that are still being written.
    std::atomic<std::uint64_t> members_ = 0;
    std::atomic<std::uint64_t> bytes_ = 0;
    MemberWriter writer_; ///< Last, so that its jobs end before what they use.
};

} // namespace

Extracted extract_to_folder(const ExtractRequest& request, ChosenMembers& chosen,
                            const FileStatus& archive_file, unsigned workers) {
    return FolderExtraction(request, chosen, archive_file, workers).run();
}

} // namespace huff::cli::tar
