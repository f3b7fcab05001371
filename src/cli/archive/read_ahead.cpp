#include "archive/read_ahead.hpp"

namespace huff::cli::tar {
namespace {

/// Large enough that starting a thread for each costs next to nothing.
constexpr std::size_t read_ahead_size = 1024 * 1024;

} // namespace

ReadAhead::ReadAhead(Source& in) : in_(in), current_(read_ahead_size), next_(read_ahead_size) {
    start_reading();
}

void ReadAhead::start_reading() {
    // If no thread can be had, the read is deferred to the caller's.
    next_size_ =
        std::async(std::launch::async | std::launch::deferred, [this] { return in_.read(next_); });
}

std::size_t ReadAhead::read(std::span<std::byte> buffer) {
    if (const std::size_t size = unread_.read(buffer); size > 0 || !next_size_.valid()) {
        return size;
    }
    const std::size_t size = next_size_.get();
    current_.swap(next_);
    unread_ = MemorySource(std::span(current_).first(size));
    if (size > 0) {
        start_reading();
    }
    return unread_.read(buffer);
}

} // namespace huff::cli::tar
