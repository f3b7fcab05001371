#include "archive/creating/file_content.hpp"

#include "failure.hpp"
#include "io/checked_calls.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace huff::cli::tar {

// The file may have become a symlink or a FIFO since the walk saw it.
FileContent::FileContent(const FoundFile& found, bool finds_holes)
    : path_(found.path),
      file_(found.checked(found.open(os::OpenFor::reading_without_waiting), "open")) {
    status_ = status_of(file_, path_);
    if (!status_.is_regular()) {
        found.fail("open", std::make_error_code(std::errc::no_such_file_or_directory));
    }
    if (finds_holes) {
        extents_ = os::data_extents(file_, status_).value_or(std::vector<Range>());
    }
}

std::span<const std::byte> FileContent::next_fragment(std::span<std::byte> buffer) {
    if (position_ == size()) {
        return {};
    }
    const Range extent = extents_.empty() ? Range{0, size()} : extents_[next_extent_];
    const std::uint64_t extent_end = extent.offset + extent.length;
    const bool in_hole = position_ < extent.offset;
    const std::uint64_t wanted = (in_hole ? extent.offset : extent_end) - position_;

    auto fragment =
        buffer.first(static_cast<std::size_t>(std::min<std::uint64_t>(wanted, buffer.size())));
    if (!in_hole) {
        fragment = fragment.first(read_or_fill(fragment));
    }
    position_ += fragment.size();
    if (position_ == extent_end) {
        ++next_extent_;
    }
    return fragment;
}

std::size_t FileContent::read_or_fill(std::span<std::byte> fragment) {
    if (!fault_) {
        const os::Result<std::size_t> count = os::read_at(file_, position_, fragment);
        if (*count > 0) {
            return *count;
        }
        if (count) {
            has_shrunk_ = true;
            fault_ = fmt::format("shrank while it was read, so its copy has zeros from byte {} on; "
                                 "try again once nothing writes to it",
                                 position_);
        } else {
            fault_ = fmt::format("cannot read: {}, so its copy has zeros from byte {} on; check "
                                 "the device",
                                 count.error().message(), position_);
        }
    }
    std::fill(fragment.begin(), fragment.end(), std::byte{0});
    return fragment.size();
}

void FileContent::verify() const {
    const bool has_changed = status_of(file_, path_).was_modified_since(status_);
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
    if (size() == 0 && *os::read_at(file_, 0, {&first, 1}) > 0) {
        throw FailedRead(path_, "claims to be empty but is not, so it was stored empty; archive a "
                                "copy of it");
    }
}

} // namespace huff::cli::tar
