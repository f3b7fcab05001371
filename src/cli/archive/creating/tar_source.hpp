// A tree of files as a tar stream that is made as it is read.
//
// The compressor pulls from it like from a file, so walking and reading overlap with coding.
#pragma once

#include "archive/creating/file_content.hpp"
#include "archive/creating/tar_writer.hpp"
#include "archive/creating/tree_walk.hpp"
#include "failure.hpp"
#include "ui/messages.hpp"
#include "ui/progress.hpp"

#include <huff/io.hpp>

#include <optional>
#include <vector>

namespace huff::cli::tar {

/// A file that cannot be read is reported and counted, and the stream goes on.
class TarSource final : public Source {
public:
    /// `archive_files` are left out: the archive being written, and the one that it replaces.
    TarSource(TreeWalk walk, const TarOptions& options, std::vector<FileStatus> archive_files,
              Verbosity verbosity, Progress& progress);

    std::size_t read(std::span<std::byte> buffer) override;

    [[nodiscard]] std::uint64_t members() const { return members_; }
    [[nodiscard]] std::uint64_t failures() const { return failures_; }
    /// Whether any failure was worse than a file that changed or vanished meanwhile.
    [[nodiscard]] bool lacks_something() const {
        return failures_ > changed_files_ || has_lost_root_;
    }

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
    [[nodiscard]] bool is_left_out(const FoundFile& found) const;
    void report(const Failure& failure);

    TreeWalk walk_;
    TarOptions options_;
    std::vector<FileStatus> archive_files_;
    Verbosity verbosity_;
    Progress& progress_;
    Outlet outlet_;
    TarWriter writer_{outlet_, options_};
    std::optional<FileContent> content_;
    std::vector<std::byte> buffer_;
    bool has_lost_root_ = false;
    bool finished_ = false;
    std::uint64_t members_ = 0;
    std::uint64_t failures_ = 0;
    std::uint64_t changed_files_ = 0;
};

} // namespace huff::cli::tar
