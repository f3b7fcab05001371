#include "tar/reading/tar_buffer.hpp"

#include <algorithm>
#include <cassert>

namespace huff::cli::tar {
namespace {

/// Small enough to be still in the cache when it is copied on, and a divisor of the chunk size.
constexpr std::size_t read_size = 128 * 1024;

} // namespace

std::string_view TarBuffer::next() {
    if (position_ == end()) {
        read_more();
    }
    const std::string_view bytes = from(position_);
    position_ = end();
    return bytes;
}

std::uint64_t TarBuffer::skip(std::uint64_t wanted) {
    if (seekable_ == nullptr || held_ || position_ != end()) {
        return 0;
    }
    // Stopping at the end lets libarchive notice a member that claims more than there is.
    const std::uint64_t skipped = std::min(wanted, seekable_->size() - position_);
    position_ += skipped;
    start_ = position_;
    size_ = 0;
    return skipped;
}

std::string_view TarBuffer::peek(std::uint64_t offset, std::size_t size) {
    hold_from(offset);
    while (held().size() < size && read_more()) {
    }
    return held();
}

std::string_view TarBuffer::from(std::uint64_t offset) const {
    assert(offset >= start_ && offset <= end());
    return std::string_view(bytes_.data(), size_).substr(offset - start_);
}

bool TarBuffer::read_more() {
    const std::string_view kept = from(held_.value_or(end()));
    if (kept.size() < size_) {
        std::copy(kept.begin(), kept.end(), bytes_.begin());
    }
    start_ = end() - kept.size();
    size_ = kept.size();

    // A read stops at a multiple of read_size, and so never crosses into the next chunk. That chunk
    // may be skipped, and then need not be decoded at all.
    const std::size_t wanted = read_size - end() % read_size;
    bytes_.resize(std::max(bytes_.size(), size_ + wanted));
    const auto room = std::as_writable_bytes(std::span(bytes_).subspan(size_, wanted));
    const std::size_t count =
        seekable_ != nullptr ? seekable_->read_at(end(), room) : stream_->read(room);
    size_ += count;
    return count > 0;
}

} // namespace huff::cli::tar
