// A tree of files as a tar stream that is made as it is read.
//
// The compressor pulls from it like from a file, so walking and reading overlap with coding.
#pragma once

#include "archive/creating/file_content.hpp"
#include "archive/creating/problems.hpp"
#include "archive/creating/tar_writer.hpp"
#include "archive/creating/tree_walk.hpp"
#include "archive/creating/unchanged_files.hpp"
#include "failure.hpp"
#include "ui/messages.hpp"
#include "ui/progress.hpp"

#include <huff/io.hpp>

#include <optional>
#include <set>
#include <vector>

namespace huff::cli::tar {

/// The files that are left out of the tar, though the walk finds them.
struct LeftOut {
    /// The archive being written, and the one that it replaces.
    std::set<Inode> archives;
    /// Those whose content an earlier attempt could not read.
    std::set<Inode> unreadable;
    /// If not null, the files that have not changed since they became these members.
    const LatestMembers* stored = nullptr;
};

/// A file that cannot be read is reported, and the stream goes on.
class TarSource final : public Source {
public:
    TarSource(TreeWalk walk, const TarOptions& options, LeftOut left_out, Problems& problems,
              Verbosity verbosity, Progress& progress);

    /// Walks as far as the first member, and returns whether there is one. It must come before the
    /// first read().
    bool start();

    std::size_t read(std::span<std::byte> buffer) override;

    [[nodiscard]] std::uint64_t members() const { return members_; }

    /// The files that failed after their headers were written. They are in the tar with the right
    /// size and time, but not the right content.
    [[nodiscard]] const std::set<Inode>& spoiled() const { return spoiled_; }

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
    std::optional<NewMember> open_next_member();
    NewMember open_member(const FoundFile& found);
    bool is_left_out(const FoundFile& found);

    TreeWalk walk_;
    TarOptions options_;
    LeftOut left_out_;
    std::optional<UnchangedFiles> unchanged_;
    Problems& problems_;
    Verbosity verbosity_;
    Progress& progress_;
    Outlet outlet_;
    TarWriter writer_{outlet_, options_};
    std::optional<FileContent> content_;
    std::vector<std::byte> buffer_;
    bool finished_ = false;
    std::uint64_t members_ = 0;
    std::set<Inode> spoiled_;
};

} // namespace huff::cli::tar
