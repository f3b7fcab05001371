// The own bytes of a stream's latest chunks, as far back as far copies reach.
#pragma once

#include "stream/far/copies.hpp"
#include "stream/far/pool.hpp"

#include <algorithm>
#include <atomic>
#include <deque>
#include <exception>
#include <memory>

namespace huff::detail {

/// The decoder's list of them. Chunks enter it in order, before their own bytes are decoded.
class Window {
public:
    /// An entry's own bytes. The jobs that read them keep them alive.
    struct Content {
        MutableBytes own;
        Pool::Piece memory; ///< Null if `own` lies in the caller's output.
        /// Set by the thread that decodes `own`, once it is verified.
        std::atomic<bool> ready = false;
        /// Why it will never be ready.
        std::exception_ptr failure;
    };

    struct Entry {
        Citation name{};
        uint64_t start = 0; ///< The sum of the window shares of the chunks before it.
        size_t size = 0;
        std::shared_ptr<Content> content; ///< Null while the own bytes are not kept.
        /// What it takes to decode the own bytes again.
        ChunkHeader header;
        uint64_t body_position = 0;
    };

    /// Starts a stream.
    void reset(uint64_t size);

    /// For the chunk that comes next. Throws if the cited one is not in the window.
    [[nodiscard]] Entry& find(const Citation& citation);

    /// How many of an entry's first bytes have left the window.
    [[nodiscard]] size_t expired_size(const Entry& entry) const {
        return static_cast<size_t>(start() - std::min(start(), entry.start));
    }

    /// Sets the entry's start.
    void add(Entry entry);

private:
    [[nodiscard]] uint64_t start() const { return end_ - std::min(end_, size_); }

    uint64_t size_ = 0;
    uint64_t end_ = 0;
    std::deque<Entry> entries_;
};

} // namespace huff::detail
