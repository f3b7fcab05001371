// The encoder's window: the own bytes of the latest chunks, addressed as if they were one array.
#pragma once

#include "stream/far/copies.hpp"

#include <algorithm>

namespace huff::detail {

/// A byte's place is the sum of the window shares of all chunks before its own, plus its offset.
class History {
public:
    struct Entry {
        Citation name;
        uint64_t start;
        Bytes own;
    };

    explicit History(uint64_t window) : window_(window) {}

    /// The places that the next chunk may copy from.
    [[nodiscard]] uint64_t start() const { return end_ - std::min(end_, window_); }
    [[nodiscard]] uint64_t end() const { return end_; }

    [[nodiscard]] std::span<const Entry> entries() const { return entries_; }

    /// The entry that has a byte at `place` within the window, or null.
    [[nodiscard]] const Entry* find(uint64_t place) const {
        if (place < start() || entries_.empty()) {
            return nullptr;
        }
        const Entry* entry = entries_.data();
        for (size_t count = entries_.size(); count > 1; count -= count / 2) {
            entry += entry[count / 2].start <= place ? count / 2 : 0;
        }
        return place - entry->start < entry->own.size() ? entry : nullptr;
    }

    void add(Citation name, Bytes own) {
        if (!own.empty()) {
            entries_.push_back({name, end_, own});
            end_ += window_share(own.size());
        }
        entries_.erase(entries_.begin(), std::ranges::find_if(entries_, [this](const Entry& entry) {
                           return entry.start + entry.own.size() > start();
                       }));
    }

private:
    uint64_t window_;
    uint64_t end_ = 0;
    std::vector<Entry> entries_;
};

} // namespace huff::detail
