#include "stream/records/end_record.hpp"

#include "kernels/kernels.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

constexpr const char* bad_end = "the end record is not valid";

uint32_t check_of(Bytes bytes) {
    return static_cast<uint32_t>(kernels().hash(bytes.data(), bytes.size(), 0));
}

size_t index_entries(const EndRecord& record) {
    return static_cast<size_t>((record.units() - 1) / record.index_spacing());
}

size_t size_before_back_pointer(const EndRecord& record) {
    return EndRecord::fixed_size + sizeof(uint64_t) * index_entries(record);
}

} // namespace

uint64_t EndRecord::index_spacing() const {
    return std::bit_ceil((units() + max_index_entries - 1) / max_index_entries);
}

void EndRecord::add(const ChunkHeader& chunk) {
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

std::vector<uint8_t> serialize_end_record(const EndRecord& record) {
    const size_t size = size_before_back_pointer(record);
    std::vector<uint8_t> bytes(size + varint_size(size));
    ByteWriter out(bytes);
    out.number(record.flushed ? flush_marker : end_marker);
    out.number(record.total);
    out.number(record.stream_offset);
    out.number(record.digest);
    for (const uint64_t entry : record.index) {
        out.number(entry);
    }
    out.number(check_of(out.written()));
    write_backward_varint(size, out);
    return bytes;
}

size_t end_record_size(uint64_t total) {
    EndRecord record;
    record.total = std::max<uint64_t>(total, 1);
    const size_t size = size_before_back_pointer(record);
    return size + varint_size(size);
}

size_t claimed_end_record_size(Bytes head) {
    if (head.size() < EndRecord::fixed_size) {
        return 0;
    }
    const auto total = load<uint64_t>(&head[sizeof end_marker]);
    return total >= chunk_size && total < size_limit ? end_record_size(total) : 0;
}

EndRecord read_end_record(ByteReader& in) {
    const size_t size = claimed_end_record_size(in.rest());
    require(size != 0, bad_end);
    const Bytes bytes = in.take(size);
    ByteReader fields(bytes.subspan(sizeof end_marker));
    EndRecord record;
    record.flushed = starts_with(bytes, flush_marker);
    record.total = fields.number<uint64_t>();
    record.stream_offset = fields.number<uint64_t>();
    record.digest = fields.number<uint32_t>();
    record.index.resize(index_entries(record));
    for (uint64_t& entry : record.index) {
        entry = fields.number<uint64_t>();
    }
    require(std::ranges::equal(serialize_end_record(record), bytes), bad_end);
    // Every chunk takes a header, so a few bytes cannot claim to hold terabytes.
    require(record.stream_offset < size_limit &&
                record.total / max_chunk_size <= record.stream_offset / ChunkHeader::marked_size,
            bad_end);
    return record;
}

ShortEnd::ShortEnd(size_t total, uint64_t stream_offset) {
    ByteWriter out(space_);
    write_backward_varint(total, out);
    write_backward_varint(stream_offset + out.size(), out);
    size_ = out.size();
}

} // namespace huff::detail
