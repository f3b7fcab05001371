// A file, device or pipe to read from.
#pragma once

#include "os/file.hpp"

#include <huff/io.hpp>

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

namespace huff::cli {

class PendingFile;
class Progress;

/// Reads go straight into the caller's buffer. Every function throws Failure on an error.
class InputFile final : public Source, public SeekableSource {
public:
    /// "-" is standard input, from its current position. A folder is refused.
    explicit InputFile(const std::string& path);
    /// Takes over a regular file that is open already.
    InputFile(os::File file, std::string name);
    ~InputFile() override;

    /// Reads to the real end, whatever size the file claims.
    std::size_t read(std::span<std::byte> buffer) override;

    bool readable_within(std::chrono::milliseconds timeout) override;

    /// Only a regular file is read again.
    std::optional<std::uint64_t> reread_position() override;
    std::size_t reread_at(std::uint64_t position, std::span<std::byte> buffer) override;

    /// These two need is_seekable() or make_seekable(). They do not move read()'s position.
    std::uint64_t size() override;
    std::size_t read_at(std::uint64_t offset, std::span<std::byte> buffer) override;

    /// False for pipes, and for files whose size is made up, as in /proc and /sys.
    [[nodiscard]] bool is_seekable();

    /// Unless is_seekable(), copies the input to a temporary file in $TMPDIR and uses that.
    /// Call it before any read().
    void make_seekable();

    /// Makes read_at() throw UnreadableError at a bad sector, so that salvage() goes around it.
    void expect_bad_sectors() { expects_bad_sectors_ = true; }

    /// Counts every byte read from now on. `progress` must outlive the reading.
    void report_to(Progress& progress) { progress_ = &progress; }

    /// For input that should be compressed data, which nobody types.
    void refuse_terminal() const;

    /// Whether a regular file's size or time now differs from status().
    [[nodiscard]] bool has_changed() const;

    /// Reports errors that the destructor would ignore.
    void close();

    /// The path, or "(stdin)". Raw bytes.
    [[nodiscard]] const std::string& name() const { return name_; }
    /// As it was on opening.
    [[nodiscard]] const os::Status& status() const { return status_; }
    [[nodiscard]] os::Handle handle() const { return file_; }
    [[nodiscard]] bool is_stdin() const { return is_stdin_; }
    [[nodiscard]] bool is_regular() const { return status_.is_regular(); }

private:
    [[nodiscard]] std::optional<std::uint64_t> measure() const;
    std::size_t read_sectors(std::uint64_t offset, std::span<std::byte> buffer) const;
    [[nodiscard]] os::Handle data_handle() const;
    std::size_t counted(std::size_t bytes);

    bool is_stdin_;
    std::string name_;
    os::File file_;
    os::Status status_{};
    std::uint64_t start_ = 0; ///< Standard input may have been read in part already.
    std::optional<std::uint64_t> size_;
    std::unique_ptr<PendingFile> copy_;
    bool expects_bad_sectors_ = false;
    Progress* progress_ = nullptr;
};

/// Whether a regular file starts with the magic bytes of a huff stream.
[[nodiscard]] bool starts_like_huff(InputFile& input);

/// How much `path` (or "-") holds, if it is a regular file. It is only an estimate, as the file may
/// change.
[[nodiscard]] std::optional<std::uint64_t> expected_size(const std::string& path);

} // namespace huff::cli
