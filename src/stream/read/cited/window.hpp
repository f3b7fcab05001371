// The own bytes of a stream's latest chunks, as far back as far copies reach.
//
// Most chunks of most files are never cited, and keeping one costs nearly half as much as decoding
// it. So where the input can be read again, a chunk's bytes are kept only while a citation is
// expected. If one comes after all, they are fetched again.
#pragma once

#include "stream/read/cited/lookahead.hpp"
#include "stream/read/cited/sources.hpp"

#include <deque>
#include <optional>

namespace huff::detail {

/// Chunks pass through it in order, before their own bytes are decoded. For each, the input must be
/// at the end of its body.
class Window {
public:
    /// It must outlive all OwnBytes that have memory from it.
    Window(Input& input, Ring& ring) : input_(input), allocator_(ring), lookahead_(input) {}

    /// Readies the memory for a stream of which up to `jobs` chunks are under way at once. None may
    /// be now.
    void set_up_for(const StreamHeader& stream, size_t jobs);

    Allocator::Allocation allocate(size_t size) { return allocator_.take(size); }

    /// Must come first for each chunk. If that starts a stream, the earlier ones are forgotten.
    void move_to(const Chunk& chunk);

    /// For a chunk that is to be restored whole. Throws if it cites one that is not in the window.
    void find_sources(const Chunk& chunk, const ChunkBody& body, Sources& sources);

    [[nodiscard]] bool is_worth_keeping(uint64_t number) const {
        return !input_.can_reread() || lookahead_.expects_citation_of(number);
    }

    /// Comes last, for a chunk that can be cited. `own` is null if its bytes are not kept.
    void add(const Chunk& chunk, const ChunkBody& body, std::shared_ptr<OwnBytes> own);

private:
    struct Entry {
        CitableChunk chunk;
        uint64_t start = 0; ///< The sum of the window shares of the chunks before it.
    };

    void clear(uint64_t size);
    [[nodiscard]] Entry& find(const Citation& citation);
    [[nodiscard]] uint64_t start() const { return end_ - std::min(end_, size_); }

    Input& input_;
    Allocator allocator_; // It must outlive the entries.
    Lookahead lookahead_;
    std::optional<uint64_t> stream_position_;
    uint64_t size_ = 0;
    uint64_t end_ = 0;
    std::deque<Entry> entries_;
};

} // namespace huff::detail
