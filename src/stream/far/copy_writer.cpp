#include "stream/far/copy_writer.hpp"

#include "transforms/integer_code.hpp"

namespace huff::detail {

size_t max_copies_size(size_t citations, size_t copies) {
    constexpr size_t fixed =
        2 * max_copy_number_size + 1 + 2 * sizeof(uint32_t) + 8 * max_copy_number_size;
    return fixed + citations * (max_varint_size + sizeof(uint32_t)) +
           copies * (1 + 3 * max_copy_number_size);
}

void write_coded_or_stored(Bytes bytes, const Options& options, BlockEncoder& encoder,
                           ByteWriter& out) {
    if (bytes.size() > 1) {
        ByteWriter blocks(out.room().first(bytes.size() - 1));
        encoder.encode(bytes, options, blocks);
        if (!blocks.overflowed()) {
            out.advance(blocks.size());
            return;
        }
    }
    out.bytes(bytes);
}

void write_copies(const Division& chunk, uint64_t number, BlockEncoder& encoder, ByteWriter& out) {
    assert(out.size() == 0);
    out.varint(chunk.own.size());
    out.number(chunk.own_checksum);
    out.byte(static_cast<uint8_t>(chunk.citations.size()));
    uint64_t cited = number;
    for (const Citation& citation : chunk.citations) {
        out.varint(cited - citation.number);
        out.number(citation.own_checksum);
        cited = citation.number;
    }
    out.varint(chunk.copies.size());

    Buffer<> space;
    const size_t most = max_copy_number_size * chunk.copies.size();
    const auto areas = carve(space, most, most, most, most, most);
    std::array fields{ByteWriter(areas[0]), ByteWriter(areas[1]), ByteWriter(areas[2]),
                      ByteWriter(areas[3])};
    auto& [sources, gaps, lengths, offsets] = fields;
    OffsetPredictor predictor;
    uint32_t position = 0;
    for (const Copy& copy : chunk.copies) {
        const uint32_t gap = copy.start - position;
        sources.varint(copy.source);
        gaps.varint(gap);
        lengths.varint(copy.length);
        offsets.varint(zigzag(uint64_t{copy.offset} - predictor.expected(copy.source, gap)));
        predictor.update(copy);
        position = copy.end();
    }
    for (const ByteWriter& field : fields) {
        ByteWriter coded(areas[4]);
        write_coded_or_stored(field.written(), {.level = Level::normal, .stride = 1}, encoder,
                              coded);
        out.varint(field.size());
        out.varint(coded.size());
        out.bytes(coded.written());
    }
    out.number(chunk_checksum(out.written(), number));
}

} // namespace huff::detail
