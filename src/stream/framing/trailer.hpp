// A stream's trailer. It follows from the chunks alone, so a decoder checks it by building it again
// and comparing.
#pragma once

#include "stream/framing/headers.hpp"

#include <vector>

namespace huff::detail {

/// When the index would pass this many entries, every other one is dropped. So its memory is
/// bounded, however long the stream.
inline constexpr size_t max_index_entries = 4096;

/// The trailer of an indexed stream.
struct Trailer {
    static constexpr size_t fixed_size = 28;

    uint64_t total = 0;
    uint64_t stream_offset = 0; ///< Where this trailer is in its stream.
    uint32_t digest = 0;        ///< A hash of all chunk checksums, which catches a foreign chunk.
    /// Entry i is the stream offset of the chunk that holds unit (i + 1) * index_spacing().
    std::vector<uint64_t> index;
    bool flushed = false; ///< Whether a flush ended the stream, so that another must follow.

    /// The total in units of chunk_size, rounded up.
    [[nodiscard]] uint64_t units() const { return (total + chunk_size - 1) / chunk_size; }
    [[nodiscard]] uint64_t index_spacing() const;

    /// Accounts for the stream's next chunk.
    void add(const ChunkHeader& chunk);
};

/// In these three, the trailer includes the back pointer that ends it.
std::vector<uint8_t> serialize_trailer(const Trailer& trailer);
Trailer read_trailer(ByteReader& in);
size_t trailer_size(uint64_t total);

/// How long the trailer that starts with `head` claims to be; 0 if that is out of range.
size_t claimed_trailer_size(Bytes head);

/// The end of a short stream: its original length, and a pointer back to the stream's start.
struct ShortEnd {
    ShortEnd(size_t total, uint64_t stream_offset);

    [[nodiscard]] Bytes bytes() const { return {space_.data(), size_}; }

private:
    std::array<uint8_t, 2 * max_varint_size> space_;
    size_t size_;
};

} // namespace huff::detail
