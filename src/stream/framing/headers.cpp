#include "stream/framing/headers.hpp"

#include "block/kinds.hpp"
#include "kernels/kernels.hpp"

#include <huff/options.hpp>

#include <algorithm>
#include <cassert>

namespace huff::detail {
namespace {

// The descriptor byte has the version in its high bits, and the flags in its low ones.
constexpr unsigned flag_bits = 4;
constexpr unsigned indexed_flag = 1;
constexpr unsigned single_tree_flag = 2;
constexpr unsigned flushed_flag = 4;

/// A marked header stores this flag in the top bit of its coded size.
constexpr uint32_t has_copies_bit = uint32_t{1} << 31;
constexpr size_t checked_header_size = ChunkHeader::marked_size - sizeof(uint32_t);

uint32_t header_check(const uint8_t* header) {
    return static_cast<uint32_t>(kernels().hash(header, checked_header_size, 0));
}

/// The hash of all bytes of the stream header that precede this check.
uint32_t parameters_check(const uint8_t* header) {
    constexpr size_t size =
        StreamHeader::fixed_size + StreamHeader::parameters_size - sizeof(uint32_t);
    return static_cast<uint32_t>(kernels().hash(header, size, 0));
}

unsigned known_flags(const StreamHeader& header) {
    if (header.version < far_copies_version) {
        return indexed_flag | single_tree_flag;
    }
    return header.indexed ? indexed_flag : flushed_flag;
}

/// `start` is where the header begins.
void read_parameters(const uint8_t* start, ByteReader& in, StreamHeader& header) {
    const unsigned doublings = in.byte();
    header.window = in.number<uint32_t>();
    const auto check = in.number<uint32_t>();
    require(check == parameters_check(start), "a stream's header fails its check");
    if (constexpr unsigned most = std::countr_zero(max_chunk_size / chunk_size); doublings > most) {
        fail_newer("chunk size", doublings);
    }
    if (header.window > max_window) {
        fail_newer("window size", static_cast<unsigned>(header.window));
    }
    header.chunk_capacity = chunk_size << doublings;
}

} // namespace

void write_stream_header(const StreamHeader& header, ByteWriter& out) {
    assert(header.version >= 1 && header.version <= newest_version);
    const uint8_t* const start = out.room().data();
    out.number(stream_magic);
    out.byte(static_cast<uint8_t>(
        header.version << flag_bits | (header.indexed ? indexed_flag : 0) |
        (header.tree ? single_tree_flag : 0) | (header.flushed ? flushed_flag : 0)));
    if (header.has_parameters()) {
        out.byte(static_cast<uint8_t>(std::countr_zero(header.chunk_capacity / chunk_size)));
        out.number(static_cast<uint32_t>(header.window));
        out.number(out.overflowed() ? 0 : parameters_check(start));
    }
    if (header.tree) {
        out.varint(header.total);
        write_tree(header.tree->lengths(), out);
    }
}

StreamHeader read_stream_header(ByteReader& in) {
    const uint8_t* const start = in.take(sizeof stream_magic).data();
    const unsigned descriptor = in.byte();
    StreamHeader header;
    header.version = descriptor >> flag_bits;
    if (header.version < 1 || header.version > newest_version) {
        fail_newer("format version", header.version);
    }
    const unsigned flags = descriptor % (1U << flag_bits);
    header.indexed = (flags & indexed_flag) != 0;
    if (const unsigned unknown = flags & ~known_flags(header); unknown != 0) {
        fail_newer("flag", unknown);
    }
    header.flushed = (flags & flushed_flag) != 0;
    if (header.has_parameters()) {
        read_parameters(start, in, header);
    }
    if ((flags & single_tree_flag) != 0) {
        read_stream_tree(in, header);
    }
    return header;
}

void read_stream_tree(ByteReader& in, StreamHeader& header) {
    header.total = in.varint();
    header.tree = std::make_shared<const Code>(read_tree(in));
}

uint32_t chunk_checksum(Bytes original, uint64_t number) {
    return static_cast<uint32_t>(kernels().hash(original.data(), original.size(), number));
}

void write_chunk_header(const ChunkHeader& header, bool marked, ByteWriter& out) {
    if (!marked) {
        out.varint(header.size);
        out.varint(header.coded_size);
        out.number(header.checksum);
        return;
    }
    const uint8_t* const start = out.room().data();
    out.number(chunk_marker);
    out.number(header.number);
    out.number(header.stream_offset);
    out.number(static_cast<uint32_t>(header.size));
    out.number(static_cast<uint32_t>(header.coded_size) | (header.has_copies ? has_copies_bit : 0));
    out.number(header.checksum);
    out.number(out.overflowed() ? 0 : header_check(start));
}

bool is_marked_chunk_header(Bytes bytes) {
    return bytes.size() >= ChunkHeader::marked_size && starts_with(bytes, chunk_marker) &&
           load<uint32_t>(&bytes[checked_header_size]) == header_check(bytes.data());
}

ChunkHeader read_chunk_header(bool marked, ByteReader& in) {
    ChunkHeader header;
    uint64_t size = 0;
    uint64_t coded_size = 0;
    if (marked) {
        const Bytes bytes = in.take(ChunkHeader::marked_size);
        require(is_marked_chunk_header(bytes), "a chunk header fails its check");
        ByteReader fields(bytes.subspan(sizeof chunk_marker));
        header.number = fields.number<uint64_t>();
        header.stream_offset = fields.number<uint64_t>();
        size = fields.number<uint32_t>();
        const auto coded_field = fields.number<uint32_t>();
        coded_size = coded_field & ~has_copies_bit;
        header.has_copies = (coded_field & has_copies_bit) != 0;
        header.checksum = fields.number<uint32_t>();
        require(header.number < size_limit / chunk_size && header.stream_offset < size_limit,
                "a chunk is out of place");
    } else {
        size = in.varint();
        coded_size = in.varint();
        header.checksum = in.number<uint32_t>();
    }
    require(marked ? size >= 1 && size <= max_chunk_size : size < chunk_size,
            "a chunk's size is out of range");
    require(coded_size == 0 ? !header.has_copies : coded_size < size,
            "a chunk's coded size is out of range");
    header.size = static_cast<size_t>(size);
    header.coded_size = static_cast<size_t>(coded_size);
    return header;
}

void check_chunk_fits(const ChunkHeader& chunk, const StreamHeader& stream) {
    require(chunk.size <= stream.chunk_capacity && (chunk.number > 0 || chunk.size >= chunk_size),
            "a chunk's size is out of range");
    require(!chunk.has_copies || stream.window > 0,
            "a chunk's coded size is out of range: it marks far copies, but there is no window");
}

void write_backward_varint(uint64_t value, ByteWriter& out) {
    std::array<uint8_t, max_varint_size> space;
    ByteWriter forward(space);
    forward.varint(value);
    for (size_t i = forward.size(); i-- > 0;) {
        out.byte(space[i]);
    }
}

uint64_t read_backward_varint(Bytes ending_with_it) {
    std::array<uint8_t, max_varint_size> space{};
    const Bytes last = ending_with_it.last(std::min(ending_with_it.size(), space.size()));
    std::ranges::reverse_copy(last, space.begin());
    return ByteReader({space.data(), last.size()}).varint();
}

} // namespace huff::detail
