#include "stream/far/window.hpp"

#include <algorithm>

namespace huff::detail {

void Window::reset(uint64_t size) {
    size_ = size;
    end_ = 0;
    entries_.clear();
}

Window::Entry& Window::find(const Citation& citation) {
    const auto found = std::ranges::lower_bound(
        entries_, citation.number, {}, [](const Entry& entry) { return entry.name.number; });
    require(found != entries_.end() && found->name.number == citation.number,
            "a chunk cites one that is not in the window");
    require(found->name.own_checksum == citation.own_checksum,
            "a chunk cites one with another checksum");
    return *found;
}

void Window::add(Entry entry) {
    if (entry.size > 0) {
        entry.start = end_;
        end_ += window_share(entry.size);
        entries_.push_back(std::move(entry));
    }
    while (!entries_.empty() && entries_.front().start + entries_.front().size <= start()) {
        entries_.pop_front();
    }
}

} // namespace huff::detail
