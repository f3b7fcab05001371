#include "archive/creating/file_content.hpp"

#include "failure.hpp"
#include "io/sparse.hpp"

#include <fmt/core.h>

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

namespace huff::cli::tar {

// The flags guard against the file having become a symlink or a FIFO since the walk saw it.
FileContent::FileContent(const FoundFile& found, bool finds_holes)
    : path_(found.path), file_(found.open(O_RDONLY | O_NONBLOCK)) {
    if (!file_.is_open()) {
        found.fail("open", errno);
    }
    status_ = status_of(file_.get(), path_);
    if (!S_ISREG(status_.st_mode)) {
        found.fail("open", ENOENT);
    }
    if (finds_holes) {
        extents_ = data_extents(file_.get(), status_).value_or(std::vector<Range>());
    }
}

std::span<const std::byte> FileContent::next_piece(std::span<std::byte> buffer) {
    if (position_ == size()) {
        return {};
    }
    const Range extent = extents_.empty() ? Range{0, size()} : extents_[next_extent_];
    const std::uint64_t extent_end = extent.offset + extent.length;
    const bool in_hole = position_ < extent.offset;
    const std::uint64_t wanted = (in_hole ? extent.offset : extent_end) - position_;

    auto piece =
        buffer.first(static_cast<std::size_t>(std::min<std::uint64_t>(wanted, buffer.size())));
    if (!in_hole) {
        piece = piece.first(read_or_fill(piece));
    }
    position_ += piece.size();
    if (position_ == extent_end) {
        ++next_extent_;
    }
    return piece;
}

std::size_t FileContent::read_or_fill(std::span<std::byte> piece) {
    while (!fault_) {
        const ssize_t count =
            ::pread(file_.get(), piece.data(), piece.size(), static_cast<off_t>(position_));
        if (count > 0) {
            return static_cast<std::size_t>(count);
        }
        if (count == 0) {
            has_shrunk_ = true;
            fault_ = fmt::format("shrank while it was read, so its copy has zeros from byte {} on; "
                                 "try again once nothing writes to it",
                                 position_);
        } else if (errno != EINTR) {
            fault_ = fmt::format("cannot read: {}, so its copy has zeros from byte {} on; check "
                                 "the device",
                                 std::generic_category().message(errno), position_);
        }
    }
    std::fill(piece.begin(), piece.end(), std::byte{0});
    return piece.size();
}

void FileContent::verify() const {
    const bool has_changed = was_modified(status_, status_of(file_.get(), path_));
    if (fault_ && has_shrunk_ && has_changed) {
        throw FileChanged(path_, *fault_);
    }
    if (fault_) {
        throw FailedRead(path_, *fault_);
    }
    if (has_changed) {
        throw FileChanged(path_, "changed while it was read, so its copy may mix old and new; try "
                                 "again once nothing writes to it");
    }
    std::byte first{};
    if (size() == 0 && ::pread(file_.get(), &first, 1, 0) > 0) {
        throw FailedRead(path_, "claims to be empty but is not, so it was stored empty; archive a "
                                "copy of it");
    }
}

} // namespace huff::cli::tar
