// The own bytes of a stream's latest chunks, as far back as far copies reach.
#pragma once

#include "stream/far/copies.hpp"

#include <atomic>
#include <deque>
#include <exception>
#include <memory>

namespace huff::detail {

/// The decoder's list of them. Chunks enter it in order, before their own bytes are decoded.
class Window {
public:
    struct Entry {
        Citation name{};
        uint64_t start = 0; ///< The sum of the window shares of the chunks before it.
        MutableBytes own;
        /// Set while nobody has been asked to fill `own`. The body is then read again from this
        /// position in the input, if the chunk is ever cited.
        std::optional<uint64_t> body_position;
        ChunkHeader header;
        /// Set by the thread that decodes `own`, once it is verified.
        std::atomic<bool> ready = false;
        /// Why it will never be ready.
        std::exception_ptr failure;
    };

    struct Source {
        std::shared_ptr<Entry> entry;
        CitedBytes bytes;
    };

    /// Starts a stream.
    void reset(uint64_t size);

    /// For the chunk that comes next. Throws if the cited one is not in the window.
    [[nodiscard]] Source find(const Citation& citation) const;

    /// `own` is where the chunk's own bytes will be.
    std::shared_ptr<Entry> add(Citation name, MutableBytes own);

private:
    [[nodiscard]] uint64_t start() const { return end_ - std::min(end_, size_); }

    uint64_t size_ = 0;
    uint64_t end_ = 0;
    std::deque<std::shared_ptr<Entry>> entries_;
};

} // namespace huff::detail
