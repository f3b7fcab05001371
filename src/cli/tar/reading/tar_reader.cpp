#include "tar/reading/tar_reader.hpp"

#include "tar/libarchive.hpp"
#include "tar/tar_error.hpp"
#include "text/counts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace huff::cli::tar {
namespace {

using namespace std::string_view_literals;

/// tar pads even an empty archive to a multiple of the size that -b sets. Input with more zeros
/// than this, and nothing else, is not taken for a tar.
constexpr std::uint64_t most_padding = 4096 * block_size;

/// One member's headers are held in memory. This is room for the map of a million holes.
constexpr std::size_t largest_headers = 64 << 20;

} // namespace

TarReader::TarReader(SeekableSource& tar, const TarReader& earlier, std::uint64_t offset)
    : buffer_(tar, offset), tar_offset_(offset), has_members_(true) {
    globals_[offset] = std::prev(earlier.globals_.upper_bound(offset))->second;
}

/// Returns whether libarchive sees a tar there.
bool TarReader::open_tar_at(std::uint64_t offset) {
    handle_ = own(la().read_new());
    archive* const handle = handle_.get();
    check_setup(handle, la().read_support_format_tar(handle));
    // On macOS, libarchive would take a member called ._NAME for part of the next one's headers.
    check_setup(handle, la().read_set_options(handle, "!mac-ext"));
    tar_offset_ = offset;
    globals_.try_emplace(offset);
    buffer_.move_to(offset);
    buffer_.hold_from(offset);
    const auto on_read = [](archive*, void* reader, const void** bytes) -> la_ssize_t {
        return static_cast<TarReader*>(reader)->fetch(bytes);
    };
    const auto on_skip = [](archive*, void* reader, la_int64_t wanted) {
        TarBuffer& buffer = static_cast<TarReader*>(reader)->buffer_;
        return static_cast<la_int64_t>(buffer.skip(static_cast<std::uint64_t>(wanted)));
    };
    const int status = la().read_open2(handle, this, nullptr, on_read, on_skip, nullptr);
    if (source_failure_) {
        fail("");
    }
    return status == ARCHIVE_OK;
}

std::uint64_t TarReader::offset_reached() const {
    return tar_offset_ + static_cast<std::uint64_t>(la().filter_bytes(handle_.get(), 0));
}

std::optional<Member> TarReader::next_member() {
    if (!handle_ && !open_tar_at(tar_offset_)) {
        fail(last_error(handle_.get()));
    }
    if (std::exchange(is_in_member_, false) && la().read_data_skip(handle_.get()) != ARCHIVE_OK) {
        fail(last_error(handle_.get()));
    }
    for (;;) {
        member_offset_ = offset_reached();
        buffer_.hold_from(member_offset_);
        archive_entry* entry = nullptr;
        const int status = la().read_next_header(handle_.get(), &entry);
        if (source_failure_ ||
            (status != ARCHIVE_OK && status != ARCHIVE_WARN && status != ARCHIVE_EOF)) {
            fail(last_error(handle_.get()));
        }
        const RawHeaders headers(buffer_.held().substr(0, offset_reached() - member_offset_));
        if (status != ARCHIVE_EOF) {
            return accept_member(entry, headers, status == ARCHIVE_WARN);
        }
        if (!open_next_tar(std::min(member_offset_ + headers.extensions_size, offset_reached()))) {
            return std::nullopt;
        }
    }
}

Member TarReader::accept_member(archive_entry* entry, const RawHeaders& headers, bool had_warning) {
    if (headers.main_header.empty()) {
        fail(last_error(handle_.get()));
    }
    if (!headers.global_records.empty()) {
        if (PaxValues values = globals_.rbegin()->second;
            update_values(values, headers.global_records)) {
            globals_[member_offset_] = std::move(values);
        }
    }
    Member member = describe_member(entry, headers, globals_.rbegin()->second);
    has_members_ = true;
    if (had_warning && !is_sound(member, headers)) {
        fail(last_error(handle_.get()));
    }
    member_has_stamp_ = HeaderBlock(buffer_.held()).stamp() == member_offset_;
    buffer_.release();
    is_in_member_ = true;
    member_size_ = member.size;
    content_read_ = 0;
    return member;
}

/// Looks at what follows the last member of a tar, and returns whether it is another tar.
bool TarReader::open_next_tar(std::uint64_t end_marker) {
    const std::uint64_t after_zeros = pass_over(end_marker, "\0"sv);
    if (!buffer_.held().empty() && open_tar_at(after_zeros)) {
        return true;
    }
    // A shell easily adds a line end, after an archive or between two.
    const std::uint64_t after_blanks = pass_over(after_zeros, "\0 \t\r\n"sv);
    const std::uint64_t zeros = after_zeros - end_marker;
    if (buffer_.held().empty()) {
        if (!has_members_ && (zeros % block_size != 0 || zeros > most_padding)) {
            fail("");
        }
        return false;
    }
    if (zeros < end_marker_size) {
        fail("a header is blank");
    }
    if (after_blanks != after_zeros && open_tar_at(after_blanks)) {
        return true;
    }
    trailing_bytes_ = count_trailing_bytes(after_blanks);
    return false;
}

/// Returns the offset of the first byte that is not in `filler`, and holds the buffer from there.
std::uint64_t TarReader::pass_over(std::uint64_t offset, std::string_view filler) {
    for (;;) {
        const std::string_view bytes = buffer_.peek(offset, 1);
        const std::size_t count = std::min(bytes.find_first_not_of(filler), bytes.size());
        if (count == 0) {
            return offset;
        }
        offset += count;
    }
}

/// POSIX leaves the bytes after the end marker undefined, but members among them must not go
/// unnoticed.
std::uint64_t TarReader::count_trailing_bytes(std::uint64_t offset) {
    for (std::uint64_t reached = offset;;) {
        const std::string_view bytes = buffer_.peek(reached, block_size);
        if (!has_members_ || bytes.find(posix_magic) != std::string_view::npos ||
            bytes.find(gnu_magic) != std::string_view::npos) {
            fail("more headers follow its end, after bytes that are no tar");
        }
        if (bytes.size() < block_size) {
            return reached + bytes.size() - offset;
        }
        reached += bytes.size() - posix_magic.size(); // A magic may lie across two reads.
    }
}

std::optional<TarReader::Fragment> TarReader::next_fragment() {
    const void* bytes = nullptr;
    std::size_t size = 0;
    la_int64_t signed_offset = 0;
    const int status = la().read_data_block(handle_.get(), &bytes, &size, &signed_offset);
    if (status == ARCHIVE_EOF) {
        return std::nullopt;
    }
    if (status != ARCHIVE_OK) {
        fail(last_error(handle_.get()));
    }
    // libarchive does not check a sparse file's map.
    const auto offset = static_cast<std::uint64_t>(signed_offset);
    if (offset < content_read_ || offset > member_size_ || size > member_size_ - offset) {
        fail("a sparse file has data out of order or past its end");
    }
    content_read_ = offset + size;
    return Fragment{offset, {static_cast<const std::byte*>(bytes), size}};
}

bool TarReader::is_one_plain_tar() const {
    return tar_offset_ == 0 && trailing_bytes_ == 0 && globals_.rbegin()->second.empty();
}

void TarReader::fail(const std::string& cause) {
    has_failed_ = true;
    if (source_failure_) {
        std::rethrow_exception(source_failure_);
    }
    if (!has_members_) {
        throw TarError(Fault::no_tar, "holds no tar archive");
    }
    throw TarError(Fault::damaged, fmt::format("the tar inside it is damaged ({})", cause));
}

// An exception must not unwind through libarchive's C frames.
std::ptrdiff_t TarReader::fetch(const void** bytes) noexcept {
    try {
        if (buffer_.held().size() > largest_headers) {
            fail("a member has over " + format_size(largest_headers) + " of headers");
        }
        const std::string_view next = buffer_.next();
        *bytes = next.data();
        return static_cast<std::ptrdiff_t>(next.size());
    } catch (...) {
        source_failure_ = std::current_exception();
        return ARCHIVE_FATAL;
    }
}

} // namespace huff::cli::tar
