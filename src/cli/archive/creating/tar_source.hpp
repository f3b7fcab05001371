// A tree of files as a tar stream that is made as it is read.
//
// The compressor pulls from it like from a file, so walking and reading overlap with coding.
#pragma once

#include "archive/creating/file_content.hpp"
#include "archive/creating/files_to_add.hpp"
#include "archive/creating/problems.hpp"
#include "archive/creating/unchanged_files.hpp"
#include "archive/local_accounts.hpp"
#include "failure.hpp"
#include "tar/writing/tar_writer.hpp"
#include "ui/messages.hpp"
#include "ui/progress.hpp"

#include <huff/io.hpp>

#include <map>
#include <optional>
#include <set>
#include <vector>

namespace huff::cli::tar {

struct TarOptions {
    MetadataOptions metadata;
    bool stores_owner_names = true;
    bool follows_symlinks = false;
    /// Set for a reproducible archive, in which only names, modes and contents make a difference.
    /// Every member then has this time and the owner 0, and none is a hard link or has holes.
    std::optional<std::int64_t> fixed_time;
    /// Where the first member will lie in the whole tar. If unset, headers get no stamps.
    std::optional<std::uint64_t> first_offset = 0;
};

/// Why a file's copy has zeros in place of some of its content.
enum class Spoilage { unreadable, shrunk };
using SpoiledFiles = std::map<os::Inode, Spoilage>;

/// The files that are left out of the tar, though the walk finds them.
struct LeftOut {
    /// The archive that is written in place, or the one that is replaced.
    std::optional<os::Inode> archive;
    /// What huff keeps beside the archive while it runs: the unfinished one, and a lock.
    std::set<os::Inode> own_files;
    /// Those that an earlier attempt could not read to their end.
    SpoiledFiles spoiled;
    /// If not null, the files that have not changed since they became these members.
    const LatestMembers* stored = nullptr;
};

/// A file that cannot be read is reported, and the stream goes on.
class TarSource final : public Source {
public:
    TarSource(FilesToAdd walk, const TarOptions& options, LeftOut left_out, Problems& problems,
              Verbosity verbosity, Progress& progress);

    /// Walks as far as the first member, and returns whether there is one. It must come before the
    /// first read().
    bool start();

    std::size_t read(std::span<std::byte> buffer) override;

    [[nodiscard]] std::uint64_t members() const { return members_; }

    /// The files that failed after their headers were written. They are in the tar with the right
    /// size and time, but not the right content.
    [[nodiscard]] const SpoiledFiles& spoiled() const { return spoiled_; }

private:
    /// Takes the writer's output. It goes straight into the buffer of read(), and what does not fit
    /// is put aside for the next call.
    class Outlet final : public Sink {
    public:
        /// Starts with what was put aside.
        void aim_at(std::span<std::byte> buffer);
        void write(std::span<const std::byte> bytes) override;
        [[nodiscard]] std::size_t room() const { return room_.size(); }

    private:
        std::span<std::byte> room_;
        std::vector<std::byte> put_aside_;
    };

    void continue_content();
    void start_member();
    Member as_stored(NewMember file);
    std::optional<NewMember> open_next_member();
    NewMember open_member(const FoundFile& found);
    bool is_left_out(const FoundFile& found);

    FilesToAdd walk_;
    TarOptions options_;
    LeftOut left_out_;
    std::optional<UnchangedFiles> unchanged_;
    Problems& problems_;
    Verbosity verbosity_;
    Progress& progress_;
    HardLinks hard_links_{options_.follows_symlinks};
    LocalAccounts accounts_{/*prefers_numbers=*/false};
    Outlet outlet_;
    TarWriter writer_{outlet_, options_.first_offset};
    std::optional<FileContent> content_;
    std::vector<std::byte> buffer_;
    bool finished_ = false;
    std::uint64_t members_ = 0;
    SpoiledFiles spoiled_;
};

} // namespace huff::cli::tar
