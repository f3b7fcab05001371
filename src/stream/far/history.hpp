// The encoder's window: the own bytes of the latest chunks, addressed as if they were one array.
#pragma once

#include "stream/far/copies.hpp"
#include "stream/input.hpp"

#include <algorithm>
#include <mutex>
#include <utility>

namespace huff::detail {

/// A byte's place is the sum of the window shares of all chunks before its own, plus its offset.
class History {
public:
    struct Entry {
        Citation name;
        uint64_t start;
        Bytes own;
        /// If not null, `own` is only a reserved `room`, and the bytes must be read again from
        /// here.
        const Input* input = nullptr;
        MutableBytes room = {};
        /// How often peek() may still read a few of the bytes from the input. A hash often matches
        /// by chance, and this many small reads cost far less than reading the whole chunk again.
        unsigned peeks_left = 64;
        /// If not null, another thread may still be writing `own`, and holds this until it is done.
        std::mutex* filling = nullptr;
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

    /// Like find(), but makes sure that the bytes are there. If they have changed in the input
    /// since they were first read, nothing is copied from them.
    const Entry* load(uint64_t place) {
        const Entry* const found = find(place);
        if (found == nullptr || (found->input == nullptr && found->filling == nullptr)) {
            return found;
        }
        Entry& entry = writable(*found);
        if (entry.filling != nullptr) {
            const std::lock_guard filled(*std::exchange(entry.filling, nullptr));
            return found;
        }
        const uint64_t number = entry.name.number;
        if (std::exchange(entry.input, nullptr)->reread(number * chunk_size, entry.room) <
                entry.room.size() ||
            chunk_checksum(entry.own, number) != entry.name.own_checksum) {
            entry.own = {};
        }
        return find(place);
    }

    /// Reads the bytes from `place` on, unverified, if they lie in one chunk and that is likely to
    /// be quicker than load(). Returns whether it did.
    bool peek(uint64_t place, MutableBytes bytes) {
        const Entry* const found = find(place);
        if (found == nullptr || found->input == nullptr || found->peeks_left == 0 ||
            place - found->start + bytes.size() > found->own.size()) {
            return false;
        }
        --writable(*found).peeks_left;
        return found->input->reread(found->name.number * chunk_size + place - found->start,
                                    bytes) == bytes.size();
    }

    /// For a chunk without copies, which `input` can give again.
    void add_unread(Citation name, MutableBytes room, const Input& input) {
        add({name, end_, room, &input, room});
    }
    /// For a chunk whose bytes will be in `room` once `filling` is unlocked.
    void add_unfilled(Citation name, Bytes room, std::mutex& filling) {
        add({.name = name, .start = end_, .own = room, .filling = &filling});
    }
    void add(Citation name, Bytes own) { add({name, end_, own}); }

private:
    Entry& writable(const Entry& entry) {
        return entries_[static_cast<size_t>(&entry - entries_.data())];
    }

    void add(const Entry& added) {
        if (!added.own.empty()) {
            entries_.push_back(added);
            end_ += window_share(added.own.size());
        }
        entries_.erase(entries_.begin(), std::ranges::find_if(entries_, [this](const Entry& entry) {
                           return entry.start + entry.own.size() > start();
                       }));
    }

    uint64_t window_;
    uint64_t end_ = 0;
    std::vector<Entry> entries_;
};

} // namespace huff::detail
