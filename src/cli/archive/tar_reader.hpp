// The members of a tar stream, one after another.
#pragma once

#include "archive/libarchive.hpp"

#include <huff/io.hpp>

#include <cstdint>
#include <exception>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace huff::cli::tar {

/// Reads pax, GNU and older tars, and goes on through concatenated ones to the end of the input,
/// so that no member is hidden and a cut stream is noticed. Names are the stored bytes.
/// The source must outlive the reader, and `name` is what a Failure calls it.
class TarReader {
public:
    struct Piece {
        std::uint64_t offset = 0; ///< In the member. Offsets jump over a sparse file's holes.
        std::span<const std::byte> bytes;
    };

    TarReader(Source& tar, std::string name);
    /// Starts at `offset`, and seeks past the content that is not asked for.
    TarReader(SeekableSource& tar, std::uint64_t offset, std::string name);
    TarReader(const TarReader&) = delete;
    TarReader& operator=(const TarReader&) = delete;
    ~TarReader() = default;

    /// Null at the end. The entry is valid until the next call.
    archive_entry* next_member();

    /// The current member's content. Valid until the next call.
    std::optional<Piece> next_piece();

    /// Where a new reader would have to start to meet the current member.
    [[nodiscard]] std::uint64_t member_offset() const;

    /// Whether a call has thrown, after which nothing more can be read.
    [[nodiscard]] bool has_failed() const { return has_failed_; }

private:
    static la_ssize_t fetch(archive* handle, void* reader, const void** bytes);
    static la_int64_t skip(archive* handle, void* reader, la_int64_t wanted);

    void open();
    [[noreturn]] void fail(const std::string& cause);
    [[noreturn]] void fail_as_no_tar();

    Source* stream_ = nullptr;           ///< Either this,
    SeekableSource* seekable_ = nullptr; ///< or this.
    std::string name_;
    std::uint64_t start_ = 0;
    std::uint64_t position_ = 0;
    std::vector<std::byte> buffer_;
    std::exception_ptr source_failure_;
    la_int64_t member_size_ = 0;
    bool has_members_ = false;
    bool has_failed_ = false;
    Owned<archive> handle_;
};

} // namespace huff::cli::tar
