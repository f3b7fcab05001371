// Reads a columns block. Every column is first turned into a list of places in one arena of text,
// whatever its stages are. The fields are then put together from those.
#include "transforms/block_input.hpp"
#include "transforms/columns/reader/column_reader.hpp"
#include "transforms/columns/reader/fields.hpp"
#include "transforms/list.hpp"
#include "transforms/raw_bits.hpp"

#include <huff/tree.hpp>

#include <algorithm>

namespace huff::detail {
namespace {

size_t read_count(ByteReader& in, size_t least, size_t most) {
    return in.varint_within(least, most, "a columns block has a count out of range");
}

/// Each prefix names its column by counting back among those named so far. Most name a new one,
/// with 0.
std::vector<FieldPrefix> read_prefixes(size_t count, ByteReader& in, size_t& columns) {
    std::vector<FieldPrefix> prefixes(count);
    for (FieldPrefix& prefix : prefixes) {
        const size_t back = read_count(in, 0, columns);
        prefix.column = static_cast<uint32_t>(columns - back);
        columns += back == 0 ? 1 : 0;
        prefix.length = in.byte();
        prefix.text = in.take(prefix.length).data();
    }
    return prefixes;
}

void note_stage(Stage stage, TableShape& shape) {
    ++(stage == Stage::dictionary   ? shape.repeated_values
       : stage <= Stage::sized_text ? shape.text
                                    : shape.numbers);
}

} // namespace

void read_columns(const BlockInput& block) {
    ByteReader& in = block.in;
    const MutableBytes out = block.out();
    const size_t fields = read_count(in, 1, std::min(out.size(), max_fields));
    const size_t prefix_count = read_count(in, 1, std::min(fields, max_prefixes));
    const size_t most = max_columns_content(out.size());
    const size_t descriptor_size = read_count(in, 0, most);
    const size_t symbol_count = read_count(in, 0, most - descriptor_size);
    const size_t text_size = read_count(in, 0, most - descriptor_size - symbol_count);
    const size_t raw_bit_count = read_count(in, 0, 64 * symbol_count);
    const size_t arena_size = text_size + max_printed_size(out.size());

    const auto [descriptors, low_bytes, high_bytes, symbols, arena, value_space] =
        carve(block.scratch.parts, descriptor_size + value_padding, fields,
              prefix_count > alphabet_size ? fields : 0, symbol_count,
              arena_size + PrintSpace::padding, (fields + prefix_count) * sizeof(Value));
    for (const MutableBytes part : {descriptors.first(descriptor_size), low_bytes, high_bytes,
                                    symbols, arena.first(text_size)}) {
        block.read_sequence(part);
    }
    ColumnSources sources{ByteReader(descriptors.first(descriptor_size)),
                          ByteReader(symbols),
                          {arena.data(), text_size, arena_size},
                          text_size,
                          take_raw_bits(raw_bit_count, in, block.scratch.staging),
                          raw_bit_count};

    size_t columns = 0;
    const std::vector<FieldPrefix> prefixes =
        read_prefixes(prefix_count, sources.descriptors, columns);
    std::vector<size_t> counts(columns);
    size_t unclaimed = fields;
    for (size_t& count : counts) {
        unclaimed -= count = read_count(sources.descriptors, 1, unclaimed);
    }
    require(unclaimed == 0, bad_fields);

    ColumnReader reader(sources, std::ranges::max(counts), block.work);
    std::vector<const Value*> next_values;
    next_values.reserve(columns);
    TableShape shape{.original_bytes = out.size()};
    Value* values = elements_of<Value>(value_space);
    for (const size_t count : counts) {
        const Stage stage = reader.read({values, count});
        // Columns far shorter than the mean hold headings and stray lines, and are not reported.
        if (32 * count * columns >= fields) {
            note_stage(stage, shape);
        }
        next_values.push_back(values);
        values += count;
        *values++ = end_of_column;
    }
    reader.finish();
    block.scratch.table = shape;

    write_fields({low_bytes, high_bytes, prefixes, next_values.data(), arena.data()}, out);
}

} // namespace huff::detail
