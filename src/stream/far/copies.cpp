#include "stream/far/copies.hpp"

#include "transforms/integer_code.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

constexpr const char* bad_copies = "far copies do not add up to their chunk";

uint32_t read_number(ByteReader& in, size_t least, size_t most) {
    return static_cast<uint32_t>(in.varint_within(least, most, bad_copies));
}

void read_own_facts_and_citations(const ChunkHeader& header, ByteReader& in, ChunkBody& body) {
    body.own.size = read_number(in, 0, header.size);
    body.own_checksum = in.number<uint32_t>();
    const size_t count = in.byte();
    require(count >= 1 && count <= max_citations, "a chunk cites too many others, or none");
    uint64_t number = header.number;
    for (size_t i = 0; i < count; ++i) {
        const uint64_t step = in.varint();
        require(step >= 1 && step <= number, "a chunk cites one that does not come before it");
        number -= step;
        body.citations.push_back({number, in.number<uint32_t>()});
    }
}

} // namespace

ChunkBody parse_body(const ChunkHeader& header, Bytes bytes) {
    ChunkBody body;
    if (!header.has_copies) {
        body.own = {header.size, bytes};
        body.own_checksum = header.checksum;
        return body;
    }
    ByteReader in(bytes);
    read_own_facts_and_citations(header, in, body);
    body.copy_count = read_number(in, 1, (header.size - body.own.size) / min_copy_length);
    for (CodedBytes& field : body.fields) {
        field.size = read_number(in, body.copy_count, max_copy_number_size * body.copy_count);
        field.coded = in.take(read_number(in, 1, field.size));
    }
    const Bytes checked = bytes.first(bytes.size() - in.rest().size());
    require(in.number<uint32_t>() == chunk_checksum(checked, header.number),
            "a chunk's far copies fail their check");
    body.own.coded = in.rest();
    require(body.own.coded.size() <= body.own.size, "a chunk has bytes after its last block");
    return body;
}

ChunkBody peek_body(const ChunkHeader& header, Bytes front) {
    ByteReader in(front);
    ChunkBody body;
    read_own_facts_and_citations(header, in, body);
    return body;
}

void read_copies(const ChunkBody& body, size_t size, BlockDecoder& decoder,
                 std::vector<Copy>& copies) {
    std::array<Buffer<>, 4> spaces;
    const auto open = [&](size_t index) {
        const CodedBytes& field = body.fields[index];
        if (field.is_stored()) {
            return ByteReader(field.coded);
        }
        const MutableBytes space = spaces[index].get(field.size);
        decoder.decode(field.coded, nullptr, space, {}, far_copies_version);
        return ByteReader(space);
    };
    std::array fields{open(0), open(1), open(2), open(3)};
    auto& [sources, gaps, lengths, offsets] = fields;

    copies.resize(body.copy_count);
    OffsetPredictor predictor;
    size_t own_left = body.own.size;
    size_t copied_left = size - body.own.size;
    uint32_t position = 0;
    for (Copy& copy : copies) {
        copy.source = read_number(sources, 0, body.citations.size() - 1);
        const uint32_t gap = read_number(gaps, 0, own_left);
        copy.start = position + gap;
        copy.length = read_number(lengths, min_copy_length, copied_left);
        const uint32_t step = read_number(offsets, 0, 4 * max_chunk_size);
        copy.offset = predictor.expected(copy.source, gap) + static_cast<uint32_t>(unzigzag(step));
        require(copy.offset < max_chunk_size, "a far copy reaches outside its source");
        predictor.update(copy);
        own_left -= gap;
        copied_left -= copy.length;
        position = copy.end();
    }
    require(copied_left == 0 &&
                std::ranges::all_of(fields, [](const ByteReader& in) { return in.rest().empty(); }),
            bad_copies);
}

void place_own_bytes(std::span<const Copy> copies, Bytes own, MutableBytes chunk) {
    size_t position = 0;
    for (const Copy& copy : copies) {
        const size_t gap = copy.start - position;
        copy_bytes(own.first(gap), chunk.data() + position);
        own = own.subspan(gap);
        position = copy.end();
    }
    copy_bytes(own, chunk.data() + position);
}

void place_copy(const Copy& copy, const CitedBytes& cited, MutableBytes chunk) {
    require(copy.offset + copy.length <= cited.own.size(), "a far copy reaches outside its source");
    require(copy.offset >= cited.first, "a far copy reaches outside the window");
    std::memcpy(&chunk[copy.start], &cited.own[copy.offset], copy.length);
}

} // namespace huff::detail
