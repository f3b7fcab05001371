#include "stream/input.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace huff {

std::size_t MemorySource::read(std::span<std::byte> buffer) {
    const std::size_t size = read_at(position_, buffer);
    position_ += size;
    return size;
}

std::size_t MemorySource::read_at(std::uint64_t offset, std::span<std::byte> buffer) {
    if (offset >= bytes_.size()) {
        return 0;
    }
    const auto piece = detail::piece_at(bytes_, static_cast<std::size_t>(offset), buffer.size());
    std::ranges::copy(piece, buffer.begin());
    return piece.size();
}

namespace detail {
namespace {

/// Enough for any header, and for a trailer with a full index.
constexpr size_t buffer_size = 64 * kib;
/// Headers are read this far ahead: few calls for small streams, little to copy for large ones.
constexpr size_t read_ahead = 8 * kib;

} // namespace

size_t Input::read(uint64_t offset, MutableBytes buffer, size_t wanted) {
    size_t filled = 0;
    while (filled < wanted && !ended_ && (source_ == nullptr || !gate_ || gate_(*source_))) {
        const std::span<std::byte> rest = std::as_writable_bytes(buffer.subspan(filled));
        const size_t size =
            source_ != nullptr ? source_->read(rest) : seekable_->read_at(offset + filled, rest);
        ended_ = size == 0;
        filled += size;
    }
    return filled;
}

Bytes Input::peek(size_t size) {
    assert(size <= buffer_size);
    const size_t kept = ahead_.size();
    if (kept < size && !ended_) {
        const MutableBytes buffer = buffer_.get(buffer_size);
        if (kept != 0) {
            std::memmove(buffer.data(), ahead_.data(), kept);
        }
        ahead_ = buffer.first(kept);
        const MutableBytes space =
            piece_at(buffer, kept, reads_ahead_ ? size + read_ahead : size - kept);
        ahead_ = buffer.first(kept + read(position_ + kept, space, size - kept));
        if (ahead_.size() < size && !ended_) {
            throw Stalled{};
        }
    }
    return ahead_;
}

Bytes Input::take(size_t size, Buffer<>& space) {
    const std::optional<Bytes> taken = try_take(size, space);
    if (!taken) {
        throw Stalled{};
    }
    return *taken;
}

std::optional<Bytes> Input::try_take(size_t size, Buffer<>& space) {
    // One more byte at the start, if it comes without waiting, lets has_more() tell that a second
    // thread will have work.
    const size_t extra = position_ == 0 && reads_ahead_ ? 1 : 0;
    return take_into(size, is_in_memory() ? MutableBytes{} : space.get(size + extra));
}

std::optional<Bytes> Input::take_into(size_t size, MutableBytes space) {
    Bytes taken = piece_at(ahead_, 0, size);
    ahead_ = ahead_.subspan(taken.size());
    if (!is_in_memory()) {
        if (taken.data() != space.data()) {
            copy_bytes(taken, space.data());
        }
        const size_t filled = taken.size() + read(position_ + taken.size(),
                                                  space.subspan(taken.size()), size - taken.size());
        if (filled < size && !ended_) {
            ahead_ = space.first(filled);
            return std::nullopt;
        }
        if (filled > size) {
            const MutableBytes kept = buffer_.get(buffer_size).first(1);
            kept[0] = space[size];
            ahead_ = kept;
        }
        taken = space.first(std::min(filled, size));
    }
    position_ += taken.size();
    return taken;
}

bool Input::skip(uint64_t size) {
    if (size > ahead_.size() && seekable_ != nullptr) {
        seek(position_ + size);
        return position_ <= size_;
    }
    while (size > 0) {
        if (ahead_.empty() &&
            peek(static_cast<size_t>(std::min<uint64_t>(size, buffer_size))).empty()) {
            return false;
        }
        const auto step = static_cast<size_t>(std::min<uint64_t>(size, ahead_.size()));
        ahead_ = ahead_.subspan(step);
        position_ += step;
        size -= step;
    }
    return true;
}

bool Input::can_reread() {
    if (source_ != nullptr && !std::exchange(asked_for_origin_, true)) {
        if (const std::optional<uint64_t> next = source_->reread_position()) {
            origin_ = *next - position_ - ahead_.size();
        }
    }
    return origin_.has_value() || is_in_memory();
}

size_t Input::reread(uint64_t position, MutableBytes buffer) const {
    if (is_in_memory()) {
        return MemorySource(std::as_bytes(memory_))
            .read_at(position, std::as_writable_bytes(buffer));
    }
    size_t filled = 0;
    for (size_t size = 1; origin_ && size != 0 && filled < buffer.size(); filled += size) {
        size = source_->reread_at(*origin_ + position + filled,
                                  std::as_writable_bytes(buffer.subspan(filled)));
    }
    return filled;
}

void Input::seek(uint64_t position) {
    assert(seekable_ != nullptr);
    const bool buffered = position >= position_ && position - position_ <= ahead_.size();
    ahead_ = buffered ? ahead_.subspan(static_cast<size_t>(position - position_)) : Bytes{};
    position_ = position;
    ended_ = position > size_;
}

} // namespace detail
} // namespace huff
