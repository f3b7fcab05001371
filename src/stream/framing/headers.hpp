// The headers of streams and chunks, each written and read here and nowhere else.
// See "Streams" in docs/format.md.
#pragma once

#include "base/byte_reader.hpp"
#include "base/byte_writer.hpp"
#include "tree/code.hpp"
#include "tree/serialize.hpp"

#include <memory>

namespace huff::detail {

/// The size of most streams' chunks. Even where chunks are larger, their numbers and the index
/// count in this unit, so that a chunk tells where it belongs without its stream's header.
inline constexpr size_t chunk_size = 1024 * kib;
inline constexpr size_t max_chunk_size = 16 * chunk_size;

/// The version that brought far copies, larger chunks and flushes.
inline constexpr unsigned far_copies_version = 3;

/// Sizes and offsets stay below this, so that no sum of two can wrap.
inline constexpr uint64_t size_limit = uint64_t{1} << 63;

// The four bytes that start each header or trailer, read as a little-endian number. All start with
// the same byte, which salvage searches for.
inline constexpr uint8_t marker_lead = 0x89;
inline constexpr uint32_t stream_magic = 0x46554889; // 89 'H' 'U' 'F'
inline constexpr uint32_t chunk_marker = 0x4B434889; // 89 'H' 'C' 'K'
inline constexpr uint32_t end_marker = 0x4E454889;   // 89 'H' 'E' 'N'
inline constexpr uint32_t flush_marker = 0x46454889; // 89 'H' 'E' 'F'

inline bool starts_with(Bytes bytes, uint32_t marker) {
    return bytes.size() >= sizeof marker && load<uint32_t>(bytes.data()) == marker;
}

inline bool starts_with_trailer(Bytes bytes) {
    return starts_with(bytes, end_marker) || starts_with(bytes, flush_marker);
}

struct StreamHeader {
    static constexpr size_t fixed_size = 5;
    static constexpr size_t parameters_size = 9;
    static constexpr size_t max_size = fixed_size + max_varint_size + max_tree_size;

    /// From 1 to newest_version. It limits the kinds of block that the chunks may hold.
    unsigned version = 1;
    /// A stream of chunk_size or more has an index, and its chunk headers are "marked": they start
    /// with a marker and have a check. A short stream has one chunk and little else.
    bool indexed = false;
    /// Only a single-tree stream states these two: its tree, and the length of the original.
    std::shared_ptr<const Code> tree;
    uint64_t total = 0;
    /// Whether a short stream was ended by a flush, so that another must follow.
    bool flushed = false;
    /// Every chunk but the last holds exactly this many original bytes.
    size_t chunk_capacity = chunk_size;
    /// How far back, in own bytes, far copies may reach.
    uint64_t window = 0;

    /// Whether the header stores chunk_capacity and window.
    [[nodiscard]] bool has_parameters() const { return indexed && version >= far_copies_version; }
};

void write_stream_header(const StreamHeader& header, ByteWriter& out);

/// The caller has matched the magic.
StreamHeader read_stream_header(ByteReader& in);

/// Reads the part that only a single-tree stream has.
void read_stream_tree(ByteReader& in, StreamHeader& header);

struct ChunkHeader {
    /// In an indexed stream, a chunk's header is marked: it starts with a marker and has its own
    /// check, so that salvage can find it.
    static constexpr size_t marked_size = 36;
    static constexpr size_t min_short_size = 6; ///< Two varints of one byte, and the checksum.

    uint64_t number = 0;        ///< The chunk's position in the original, in units of chunk_size.
    uint64_t stream_offset = 0; ///< Where this header is in its stream, if it is a marked one.
    size_t size = 0;
    size_t coded_size = 0; ///< 0 if the body is the original bytes.
    uint32_t checksum = 0;
    bool has_copies = false;

    [[nodiscard]] uint64_t position() const { return number * chunk_size; }
    [[nodiscard]] size_t body_size() const { return coded_size == 0 ? size : coded_size; }
};

/// The chunk's number seeds the hash, so that a chunk does not verify in another place.
uint32_t chunk_checksum(Bytes original, uint64_t number);

void write_chunk_header(const ChunkHeader& header, bool marked, ByteWriter& out);
/// Checks only the limits that hold in every stream. See check_chunk_fits() for the others.
ChunkHeader read_chunk_header(bool marked, ByteReader& in);

/// Throws if a marked header's size or far copies go against its stream's header.
void check_chunk_fits(const ChunkHeader& chunk, const StreamHeader& stream);

/// Whether `bytes` start with a marked chunk header whose own check holds.
bool is_marked_chunk_header(Bytes bytes);

/// A varint with its bytes reversed, so that it can be read from the end. Every stream ends in
/// such a back pointer. Its last byte is never 0, so it stands out from zero padding.
void write_backward_varint(uint64_t value, ByteWriter& out);
uint64_t read_backward_varint(Bytes ending_with_it);

} // namespace huff::detail
