#include "archive/creating/file_content.hpp"

#include "failure.hpp"

#include <fmt/core.h>

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

namespace huff::cli::tar {

// The flags guard against the file having become a symlink or a FIFO since the walk saw it.
FileContent::FileContent(const FoundFile& found)
    : path_(found.path), file_(found.open(O_RDONLY | O_NONBLOCK)) {
    if (!file_.is_open()) {
        throw Failure(path_, "open", errno);
    }
    status_ = status_of(file_.get(), path_);
    if (!S_ISREG(status_.st_mode)) {
        throw Failure(path_, "was replaced while it was read; try again once nothing writes to it");
    }
    constexpr off_t stat_block_size = 512;
    if (status_.st_blocks < status_.st_size / stat_block_size) {
        find_extents();
    }
}

void FileContent::find_extents() {
    std::vector<Range> extents;
    for (off_t end = 0; end < status_.st_size;) {
        const off_t start = ::lseek(file_.get(), end, SEEK_DATA);
        if ((start < 0 && errno == ENXIO) || start >= status_.st_size) {
            extents.push_back({size(), 0}); // How tar says that a file ends in a hole.
            break;
        }
        end = std::min(start < 0 ? start : ::lseek(file_.get(), start, SEEK_HOLE), status_.st_size);
        if (end <= start) {
            return; // The file system cannot tell, so read everything.
        }
        extents.push_back(
            {static_cast<std::uint64_t>(start), static_cast<std::uint64_t>(end - start)});
    }
    if (extents.front().length < size()) {
        extents_ = std::move(extents);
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
        throw Failure(path_, *fault_);
    }
    if (has_changed) {
        throw FileChanged(path_, "changed while it was read, so its copy may mix old and new; try "
                                 "again once nothing writes to it");
    }
    std::byte first{};
    if (size() == 0 && ::pread(file_.get(), &first, 1, 0) > 0) {
        throw Failure(path_, "claims to be empty but is not, so it was stored empty; archive a "
                             "copy of it");
    }
}

} // namespace huff::cli::tar
