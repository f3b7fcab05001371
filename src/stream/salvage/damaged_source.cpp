#include "stream/salvage/damaged_source.hpp"

#include <huff/error.hpp>

#include <algorithm>

namespace huff::detail {
namespace {

/// The smallest unit that a disk reads, and so the smallest that can fail.
constexpr size_t sector_size = 512;

/// Stands in for unreadable bytes. Zeros would pass for padding, and hide that whole streams were
/// lost.
constexpr std::byte filler{0xFF};

} // namespace

size_t DamagedSource::read_at(uint64_t offset, std::span<std::byte> buffer) {
    const auto clip_at = [&](uint64_t end) {
        buffer = buffer.first(static_cast<size_t>(std::min<uint64_t>(buffer.size(), end - offset)));
    };
    if (offset >= size_) {
        return 0;
    }
    if (const auto next = unreadable_.upper_bound(offset); next != unreadable_.end()) {
        const auto [end, start] = *next;
        if (start <= offset) {
            clip_at(end);
            std::ranges::fill(buffer, filler);
            return buffer.size();
        }
        clip_at(start);
    }
    // The whole buffer is tried first. If that fails, its sectors are tried one by one.
    size_t size = 0;
    if (offset >= suspect_end_ || offset < suspect_start_) {
        if (!try_read(offset, buffer, size)) {
            return size;
        }
        suspect_start_ = offset;
        suspect_end_ = offset + buffer.size();
    }
    clip_at(std::min(size_, offset - offset % sector_size + sector_size));
    if (const std::exception_ptr failure = try_read(offset, buffer, size)) {
        first_failure_ = first_failure_ ? first_failure_ : failure;
        mark_unreadable(offset, offset + buffer.size());
        std::ranges::fill(buffer, filler);
        return buffer.size();
    }
    return size;
}

std::exception_ptr DamagedSource::try_read(uint64_t offset, std::span<std::byte> buffer,
                                           size_t& size) {
    try {
        size = in_.read_at(offset, buffer);
        return nullptr;
    } catch (const UnreadableError&) {
        return std::current_exception();
    } catch (const Error&) {
        throw SourceFailure{std::current_exception()};
    }
}

/// Joins the range with the unreadable ones that end at its start or start at its end.
void DamagedSource::mark_unreadable(uint64_t start, uint64_t end) {
    if (const auto before = unreadable_.extract(start)) {
        start = before.mapped();
    }
    const auto after = unreadable_.upper_bound(end);
    unreadable_[after != unreadable_.end() && after->second == end ? after->first : end] = start;
}

std::vector<Range> DamagedSource::unreadable() const {
    std::vector<Range> ranges;
    ranges.reserve(unreadable_.size());
    for (const auto& [end, start] : unreadable_) {
        ranges.push_back({start, end - start});
    }
    return ranges;
}

void DamagedSource::rethrow_first_failure() const {
    if (first_failure_) {
        std::rethrow_exception(first_failure_);
    }
}

} // namespace huff::detail
