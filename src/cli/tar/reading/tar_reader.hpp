// The members of a tar stream, one after another.
#pragma once

#include "tar/handles.hpp"
#include "tar/member.hpp"
#include "tar/reading/member_parser.hpp"
#include "tar/reading/tar_buffer.hpp"

#include <huff/io.hpp>

#include <cstdint>
#include <exception>
#include <map>
#include <optional>
#include <span>
#include <string>

namespace huff::cli::tar {

/// Reads pax, GNU and older tars, and goes on through joined ones to the end of the input, so that
/// no member is hidden and a cut stream is noticed.
/// The source must outlive the reader. What it throws passes through, and all else is a TarError.
class TarReader {
public:
    struct Fragment {
        std::uint64_t offset = 0; ///< In the member. Offsets jump over a sparse file's holes.
        std::span<const std::byte> bytes;
    };

    explicit TarReader(Source& tar) : buffer_(tar) {}
    /// Seeks past the content that is not asked for.
    explicit TarReader(SeekableSource& tar) : buffer_(tar, 0) {}
    /// Starts at a member_offset() of `earlier`, which reads the same stream.
    TarReader(SeekableSource& tar, const TarReader& earlier, std::uint64_t offset);
    TarReader(const TarReader&) = delete;
    TarReader& operator=(const TarReader&) = delete;

    /// Nothing at the end.
    std::optional<Member> next_member();

    /// The current member's content, in ascending order. Valid until the next call.
    std::optional<Fragment> next_fragment();

    /// Where the current member's headers start. After the last member, where it ends.
    [[nodiscard]] std::uint64_t member_offset() const { return member_offset_; }

    /// Whether the current member's first header has a stamp that gives its offset.
    [[nodiscard]] bool member_has_stamp() const { return member_has_stamp_; }

    /// At the end: whether there was a single tar, with nothing after it, and with no global header
    /// that would hold for further members.
    [[nodiscard]] bool is_one_plain_tar() const;

    /// At the end: how many bytes follow the last tar, apart from zeros and blanks before them.
    [[nodiscard]] std::uint64_t trailing_bytes() const { return trailing_bytes_; }

    /// Whether a call has thrown, after which nothing more can be read.
    [[nodiscard]] bool has_failed() const { return has_failed_; }

private:
    std::ptrdiff_t fetch(const void** bytes) noexcept;

    bool open_tar_at(std::uint64_t offset);
    [[nodiscard]] std::uint64_t offset_reached() const;
    Member accept_member(archive_entry* entry, const RawHeaders& headers, bool had_warning);
    bool open_next_tar(std::uint64_t end_marker);
    std::uint64_t pass_over(std::uint64_t offset, std::string_view filler);
    std::uint64_t count_trailing_bytes(std::uint64_t offset);
    /// `cause` is shown only if a member has been read and the source itself has not failed.
    [[noreturn]] void fail(const std::string& cause);

    TarBuffer buffer_;
    std::exception_ptr source_failure_;
    /// The global pax values, by the offset from which they hold.
    std::map<std::uint64_t, PaxValues> globals_;
    std::uint64_t tar_offset_ = 0; ///< Where `handle_` began to read.
    std::uint64_t member_offset_ = 0;
    std::uint64_t member_size_ = 0;
    std::uint64_t content_read_ = 0; ///< The end of the last fragment.
    bool has_members_ = false;
    bool is_in_member_ = false;
    bool member_has_stamp_ = false;
    std::uint64_t trailing_bytes_ = 0;
    bool has_failed_ = false;
    Owned<archive> handle_;
};

} // namespace huff::cli::tar
