#include "stream/far/window.hpp"

#include <algorithm>

namespace huff::detail {

void Window::reset(uint64_t size) {
    size_ = size;
    end_ = 0;
    entries_.clear();
}

Window::Source Window::find(const Citation& citation) const {
    const auto found = std::ranges::lower_bound(
        entries_, citation.number, {}, [](const auto& entry) { return entry->name.number; });
    require(found != entries_.end() && (*found)->name.number == citation.number &&
                (*found)->start + (*found)->own.size() > start(),
            "a chunk cites one that is not in the window");
    const Entry& entry = **found;
    require(entry.name.own_checksum == citation.own_checksum,
            "a chunk cites one with another checksum");
    return {*found, {entry.own, static_cast<size_t>(start() - std::min(start(), entry.start))}};
}

std::shared_ptr<Window::Entry> Window::add(Citation name, MutableBytes own) {
    auto entry = std::make_shared<Entry>();
    entry->name = name;
    entry->start = end_;
    entry->own = own;
    if (!own.empty()) {
        entries_.push_back(entry);
        end_ += window_share(own.size());
    }
    while (!entries_.empty() && entries_.front()->start + entries_.front()->own.size() <= start()) {
        entries_.pop_front();
    }
    return entry;
}

} // namespace huff::detail
