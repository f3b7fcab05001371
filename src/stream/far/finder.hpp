// Divides each chunk of a stream into far copies and own bytes.
//
// What a chunk can copy depends on how all earlier ones were divided, so the threads take turns at
// that. They pick their anchors before their turn, and code their own bytes after it.
#pragma once

#include "planner/levels.hpp"
#include "stream/far/copy_writer.hpp"
#include "stream/far/ring.hpp"
#include "stream/far/search.hpp"

#include <atomic>
#include <condition_variable>
#include <mutex>

namespace huff::detail {

/// A chunk to be coded, and how its bytes can be had later without a copy of them.
struct OriginalChunk {
    Bytes bytes;
    uint64_t number = 0;
    /// Whether the bytes stay where they are until the stream ends.
    bool lasting = false;
    /// The stream's whole input, if it can be read again.
    const Input* input = nullptr;
};

class FarFinder {
public:
    /// The memory of one chunk, from divide() until its body is written.
    struct ChunkState {
        Anchors anchors;
        Division division;
        /// Whether the copies so far have paid for a deeper search of this chunk.
        bool has_time_to_spare = false;
        /// Held while the chunk is copied into the window.
        std::mutex filling;
    };

    /// Up to `jobs` chunks may be under way at once. `ring` must outlive the finder, and each
    /// ChunkState must last until the last chunk is divided.
    FarFinder(const StreamHeader& stream, FarSearch far_search, size_t jobs, Ring& ring);

    /// Enters the own bytes of a full chunk that was written earlier, as if it had just been
    /// divided. Such chunks must come in order, and before the first divide().
    void remember(Citation name, Bytes own);

    /// Waits until all earlier chunks have been divided.
    void divide(const OriginalChunk& original, uint32_t checksum, ChunkState& state);

    /// Keeps later chunks from waiting for one that has failed. They get no copies.
    void abandon(uint64_t number);

private:
    bool wait_for_turn(uint64_t number);
    void end_turn();
    void search(Bytes chunk, CopyLengths least, ChunkState& state);
    void choose_citations(Division& division);
    void gather_own_bytes(Bytes chunk, Division& division);
    MutableBytes enter_history(const OriginalChunk& original, ChunkState& state);
    void enter_anchors(const Anchors& anchors, std::span<const Copy> copies, size_t own_size);
    [[nodiscard]] uint32_t spacing_in(bool is_records) const;
    bool account_for(size_t size, size_t own_size);

    size_t chunk_capacity_;
    FarSearch far_search_;
    Ring& ring_;
    History history_;
    AnchorTable table_;
    CopySearch search_;
    uint64_t earned_bytes_ = 0; ///< So many own bytes may still get a deeper search.
    /// A running mean of the bytes that the chunks have copied.
    size_t recently_copied_ = 0;
    /// How many in a row have had no copy at all, not even one too short to keep.
    uint64_t chunks_without_copies_ = 0;
    /// For the next chunk. A thread that reads it before its turn may have to pick anchors again.
    std::atomic<uint32_t> spacing_;

    std::mutex mutex_;
    std::condition_variable turn_ended_;
    uint64_t next_number_ = 0;
    uint64_t first_failure_ = unlimited;
};

} // namespace huff::detail
