#include "archive/tar_reader.hpp"

#include "failure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>

namespace huff::cli::tar {
namespace {

constexpr std::size_t buffer_size = 128 * 1024;

/// tar pads even an empty archive to this many zeros. Many more are just a file of zeros.
constexpr std::uint64_t empty_tar_size = 10240;

/// huff stays in the "C" locale, where libarchive cannot convert a non-ASCII name: it warns and
/// hands over the stored bytes, as we want. In a UTF-8 locale it would silently recompose accents.
bool only_kept_raw_name(archive* handle, int status) {
    return status == ARCHIVE_WARN && la().error_number(handle) == EILSEQ &&
           last_error(handle).find("be converted") != std::string::npos;
}

} // namespace

TarReader::TarReader(Source& tar, std::string name) : stream_(&tar), name_(std::move(name)) {
    open();
}

TarReader::TarReader(SeekableSource& tar, std::uint64_t offset, std::string name)
    : seekable_(&tar), name_(std::move(name)), start_(offset), position_(offset) {
    open();
}

void TarReader::open() {
    buffer_.resize(buffer_size);
    handle_ = own(la().read_new());
    archive* const handle = handle_.get();
    check_setup(handle, la().read_support_format_tar(handle));
    check_setup(handle, la().read_set_options(handle, "read_concatenated_archives"));
    if (la().read_open2(handle, this, nullptr, fetch, seekable_ != nullptr ? skip : nullptr,
                        nullptr) != ARCHIVE_OK) {
        fail_as_no_tar();
    }
}

archive_entry* TarReader::next_member() {
    archive_entry* entry = nullptr;
    const int status = la().read_next_header(handle_.get(), &entry);
    if (status == ARCHIVE_OK || only_kept_raw_name(handle_.get(), status)) {
        has_members_ = true;
        member_size_ = la().entry_size(entry);
        return entry;
    }
    if (status == ARCHIVE_EOF && !source_failure_ &&
        (has_members_ || position_ <= empty_tar_size)) {
        return nullptr;
    }
    if (!has_members_) {
        fail_as_no_tar();
    }
    fail(last_error(handle_.get()));
}

std::optional<TarReader::Piece> TarReader::next_piece() {
    const void* bytes = nullptr;
    std::size_t size = 0;
    la_int64_t offset = 0;
    const int status = la().read_data_block(handle_.get(), &bytes, &size, &offset);
    if (status == ARCHIVE_EOF) {
        return std::nullopt;
    }
    if (status != ARCHIVE_OK) {
        fail(last_error(handle_.get()));
    }
    // libarchive does not check a sparse file's map against its size, yet relies on that to write.
    if (offset < 0 || offset > member_size_ - static_cast<la_int64_t>(size)) {
        fail("a sparse file has data past its end");
    }
    return Piece{static_cast<std::uint64_t>(offset), {static_cast<const std::byte*>(bytes), size}};
}

std::uint64_t TarReader::member_offset() const {
    return start_ + static_cast<std::uint64_t>(la().read_header_position(handle_.get()));
}

void TarReader::fail(const std::string& cause) {
    has_failed_ = true;
    if (source_failure_) {
        std::rethrow_exception(source_failure_);
    }
    throw Failure(name_, fmt::format("the tar inside it is damaged ({}); 'huff d' gives it to you "
                                     "as it is",
                                     cause));
}

void TarReader::fail_as_no_tar() {
    has_failed_ = true;
    if (source_failure_) {
        std::rethrow_exception(source_failure_);
    }
    throw Failure(name_, "holds no tar archive; use 'huff d' to decompress it");
}

// An exception must not unwind through libarchive's C frames.
la_ssize_t TarReader::fetch(archive* /*handle*/, void* reader, const void** bytes) {
    auto& self = *static_cast<TarReader*>(reader);
    // Aligned reads never reach into a chunk that the next skip would have jumped over.
    const auto buffer = std::span(self.buffer_).subspan(self.position_ % buffer_size);
    try {
        const std::size_t size = self.seekable_ != nullptr
                                     ? self.seekable_->read_at(self.position_, buffer)
                                     : self.stream_->read(buffer);
        self.position_ += size;
        *bytes = buffer.data();
        return static_cast<la_ssize_t>(size);
    } catch (...) {
        self.source_failure_ = std::current_exception();
        return ARCHIVE_FATAL;
    }
}

// Stopping at the end lets libarchive notice a member that claims more than there is.
la_int64_t TarReader::skip(archive* /*handle*/, void* reader, la_int64_t wanted) {
    auto& self = *static_cast<TarReader*>(reader);
    const std::uint64_t skipped =
        std::min(static_cast<std::uint64_t>(wanted), self.seekable_->size() - self.position_);
    self.position_ += skipped;
    return static_cast<la_int64_t>(skipped);
}

} // namespace huff::cli::tar
