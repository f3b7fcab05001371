#include "stream/framing/trailer.hpp"

#include "kernels/kernels.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

constexpr const char* bad_end = "the end record is not valid";

uint32_t check_of(Bytes bytes) {
    return static_cast<uint32_t>(kernels().hash(bytes.data(), bytes.size(), 0));
}

size_t index_entries(const Trailer& trailer) {
    return static_cast<size_t>((trailer.units() - 1) / trailer.index_spacing());
}

size_t size_before_back_pointer(const Trailer& trailer) {
    return Trailer::fixed_size + sizeof(uint64_t) * index_entries(trailer);
}

} // namespace

uint64_t Trailer::index_spacing() const {
    return std::bit_ceil((units() + max_index_entries - 1) / max_index_entries);
}

void Trailer::add(const ChunkHeader& chunk) {
    stream_offset = chunk.stream_offset + ChunkHeader::marked_size + chunk.body_size();
    std::array<uint8_t, 8> pair;
    store(pair.data(), digest);
    store(pair.data() + 4, chunk.checksum);
    digest = check_of(pair);

    for (size_t done = 0; done < chunk.size; done += chunk_size) {
        const uint64_t unit = units();
        const uint64_t old_spacing = index_spacing();
        total += std::min(chunk_size, chunk.size - done);
        if (index_spacing() != old_spacing) {
            for (size_t i = 1; i < index.size(); i += 2) {
                index[i / 2] = index[i];
            }
            index.resize(index.size() / 2);
        }
        if (unit != 0 && unit % index_spacing() == 0) {
            index.push_back(chunk.stream_offset);
        }
    }
}

std::vector<uint8_t> serialize_trailer(const Trailer& trailer) {
    const size_t size = size_before_back_pointer(trailer);
    std::vector<uint8_t> bytes(size + varint_size(size));
    ByteWriter out(bytes);
    out.number(trailer.flushed ? flush_marker : end_marker);
    out.number(trailer.total);
    out.number(trailer.stream_offset);
    out.number(trailer.digest);
    for (const uint64_t entry : trailer.index) {
        out.number(entry);
    }
    out.number(check_of(out.written()));
    write_backward_varint(size, out);
    return bytes;
}

size_t trailer_size(uint64_t total) {
    Trailer trailer;
    trailer.total = std::max<uint64_t>(total, 1);
    const size_t size = size_before_back_pointer(trailer);
    return size + varint_size(size);
}

size_t claimed_trailer_size(Bytes head) {
    if (head.size() < Trailer::fixed_size) {
        return 0;
    }
    const auto total = load<uint64_t>(&head[sizeof end_marker]);
    return total >= chunk_size && total < size_limit ? trailer_size(total) : 0;
}

Trailer read_trailer(ByteReader& in) {
    const size_t size = claimed_trailer_size(in.rest());
    require(size != 0, bad_end);
    const Bytes bytes = in.take(size);
    ByteReader fields(bytes.subspan(sizeof end_marker));
    Trailer trailer;
    trailer.flushed = starts_with(bytes, flush_marker);
    trailer.total = fields.number<uint64_t>();
    trailer.stream_offset = fields.number<uint64_t>();
    trailer.digest = fields.number<uint32_t>();
    trailer.index.resize(index_entries(trailer));
    for (uint64_t& entry : trailer.index) {
        entry = fields.number<uint64_t>();
    }
    require(std::ranges::equal(serialize_trailer(trailer), bytes), bad_end);
    // Every chunk takes a header, so a few bytes cannot claim to hold terabytes.
    require(trailer.stream_offset < size_limit &&
                trailer.total / max_chunk_size <= trailer.stream_offset / ChunkHeader::marked_size,
            bad_end);
    return trailer;
}

ShortEnd::ShortEnd(size_t total, uint64_t stream_offset) {
    ByteWriter out(space_);
    write_backward_varint(total, out);
    write_backward_varint(stream_offset + out.size(), out);
    size_ = out.size();
}

} // namespace huff::detail
