// The body of a chunk with far copies, and how it is read. copy_writer.hpp writes it. See
// "Far copies" in docs/format.md.
//
// A far copy takes a stretch of a chunk from an earlier one. What no copy gives are the chunk's own
// bytes, and copies draw only on own bytes. So no chunk depends on a chain of others.
#pragma once

#include "stream/framing/headers.hpp"
#include "transforms/decoder.hpp"

#include <vector>

namespace huff::detail {

/// Bounds the work of decoding one chunk out of order.
inline constexpr size_t max_citations = 32;
inline constexpr size_t min_copy_length = 16;

/// How far a chunk moves the window on. The minimum bounds the number of chunks in the window.
constexpr size_t window_share(size_t own_size) {
    constexpr size_t least = 4 * kib;
    return own_size == 0 || own_size >= least ? own_size : least;
}

/// An earlier chunk that copies draw on. The checksum of its own bytes tells it from a chunk of the
/// same number in another stream.
struct Citation {
    uint64_t number;
    uint32_t own_checksum;
};

struct Copy {
    uint32_t start; ///< In the chunk that it is part of.
    uint32_t length;
    uint32_t source; ///< The index of a citation.
    uint32_t offset; ///< In that chunk's own bytes.

    [[nodiscard]] uint32_t end() const { return start + length; }
};

/// Bytes as a sequence of blocks, or as they are if `coded` is no shorter.
struct CodedBytes {
    size_t size = 0;
    Bytes coded;

    [[nodiscard]] bool is_stored() const { return coded.size() == size; }
};

/// The parts of any chunk's body. One without copies has nothing but own bytes.
struct ChunkBody {
    CodedBytes own;
    uint32_t own_checksum = 0;
    std::vector<Citation> citations;
    size_t copy_count = 0;
    /// The copies' sources, gaps, lengths and offsets.
    std::array<CodedBytes, 4> fields;
};

/// Verifies all that stands before the own bytes.
ChunkBody parse_body(const ChunkHeader& header, Bytes bytes);

/// Only the size of the own bytes and the citations, unverified. `front` is the start of a body
/// with copies, and need be no longer than max_peeked_size.
ChunkBody peek_body(const ChunkHeader& header, Bytes front);
inline constexpr size_t max_peeked_size = 16 + max_citations * (max_varint_size + sizeof(uint32_t));

/// Throws unless the copies and the own bytes together fill a chunk of `size` bytes.
void read_copies(const ChunkBody& body, size_t size, BlockDecoder& decoder,
                 std::vector<Copy>& copies);

/// Fills the gaps between the copies.
void place_own_bytes(std::span<const Copy> copies, Bytes own, MutableBytes chunk);

/// The own bytes of a cited chunk. Those before `first` have left the window.
struct CitedBytes {
    Bytes own;
    size_t first = 0;
};

void place_copy(const Copy& copy, const CitedBytes& cited, MutableBytes chunk);

/// The longest varint of a size, an offset or a difference of offsets within a chunk.
inline constexpr size_t max_copy_number_size = 4;

/// Offsets are sent as differences from where a copy would go on from the earlier ones, which is
/// just where it does in a file that was only edited here and there.
class OffsetPredictor {
public:
    [[nodiscard]] uint32_t expected(uint32_t source, uint32_t gap) const {
        return ends_[source] + (source == last_source_ ? gap : 0);
    }

    void update(const Copy& copy) {
        ends_[copy.source] = copy.offset + copy.length;
        last_source_ = copy.source;
    }

private:
    std::array<uint32_t, max_citations> ends_{};
    uint32_t last_source_ = max_citations;
};

} // namespace huff::detail
