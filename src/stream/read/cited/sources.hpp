// The chunks that one chunk copies from, while other threads may still be decoding them.
#pragma once

#include "stream/read/chunk.hpp"
#include "stream/read/cited/allocator.hpp"

#include <atomic>
#include <exception>
#include <memory>
#include <vector>

namespace huff::detail {

/// A chunk's own bytes. They last as long as the window or any chunk that copies from them has
/// them.
struct OwnBytes {
    MutableBytes bytes;
    Allocator::Allocation memory; ///< Null if `bytes` lie in memory that is not the window's.
    /// Set by the thread that decodes them, once they are verified.
    std::atomic<bool> ready = false;
    /// Why they will never be ready.
    std::exception_ptr failure;
};

/// A chunk that may be cited, with all that it takes to decode its own bytes again.
struct CitableChunk {
    Citation name{};
    ChunkHeader header;
    uint64_t body_position = 0;
    size_t own_size = 0;
    std::shared_ptr<OwnBytes> own; ///< Null while they are not kept.
};

class Sources {
public:
    struct Source {
        CitableChunk chunk;
        size_t expired_size = 0;      ///< How many of its first bytes have left the window.
        bool must_be_fetched = false; ///< It was not kept, and this is the first to need it again.
    };

    /// They come in the order of the chunk's citations.
    void add(Source source) { sources_.push_back(std::move(source)); }
    void clear() { sources_.clear(); }

    /// Reads and decodes those that no other thread is decoding.
    void fetch_missing(const Input& input, const StreamHeader& stream, BlockDecoder& decoder) const;

    [[nodiscard]] bool are_ready() const;

    /// Each source must be ready or have failed by now. Such a failure is thrown.
    void place(std::span<const Copy> copies, MutableBytes chunk) const;

private:
    std::vector<Source> sources_;
};

} // namespace huff::detail
