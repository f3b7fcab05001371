// Walks through concatenated streams from the back, by their trailers, and finds chunks
// through their indexes.
#pragma once

#include "stream/framing/trailer.hpp"
#include "stream/read/chunk.hpp"

namespace huff::detail {

struct StreamExtent {
    uint64_t start;   ///< In the input.
    uint64_t trailer; ///< Likewise; only for an indexed stream.
    uint64_t total;
    uint64_t chunks;
    uint64_t window = 0;
    bool flushed = false;
    uint64_t position = 0; ///< In the original data.
};

/// Calls `found` for each stream, the last first. On unsound input, throws what decoding would.
void for_each_stream_backward(SeekableSource& in,
                              const std::function<void(const StreamExtent&)>& found);

/// Where the zero bytes begin that lie before `end`.
uint64_t start_of_zeros(Input& input, uint64_t end);

/// The backward varint that ends at `end`, which moves to its start.
uint64_t take_number_before(Input& input, uint64_t& end);

Trailer take_trailer(Input& input);

class Directory {
public:
    explicit Directory(SeekableSource& in);

    [[nodiscard]] uint64_t total() const { return total_; }
    [[nodiscard]] Input& input() { return input_; }

    /// The chunk that holds `position`, which is below total(). Leaves input() at its body.
    Chunk find(uint64_t position);

private:
    /// What is known of the stream that was used last.
    struct OpenStream {
        const StreamExtent* extent;
        StreamHeader header;
        Trailer end;
        uint64_t first_offset;
        /// The chunk after the one found last, which spares a reader in order the index.
        uint64_t next_number;
        uint64_t next_offset;
    };

    OpenStream& open(const StreamExtent& extent);
    ChunkHeader find_marked(OpenStream& stream, uint64_t unit);

    Input input_;
    std::vector<StreamExtent> streams_;
    uint64_t total_ = 0;
    std::optional<OpenStream> open_;
};

} // namespace huff::detail
