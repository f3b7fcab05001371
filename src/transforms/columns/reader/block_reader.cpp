// Why this is fast: every column is first turned into a list of places in one pool of text. Joining
// the fields is then two copies of a fixed size each, whatever the column holds.
#include "kernels/newer_instructions.hpp"
#include "transforms/block_input.hpp"
#include "transforms/columns/padded_bytes.hpp"
#include "transforms/columns/reader/column_reader.hpp"
#include "transforms/list.hpp"
#include "transforms/raw_bits.hpp"

#include <huff/tree.hpp>

namespace huff::detail {
namespace {

constexpr const char* bad_fields = "fields do not add up to their block";

/// Follows the values of each column. It is too long for any block, which stops the join.
constexpr Value end_of_column{0, UINT32_MAX};

struct Prefix {
    const uint8_t* text; ///< Padded.
    uint32_t length;
    uint32_t column;
};

/// `prefix_at(i)` is the number of field i's prefix.
template <size_t PrefixStep, size_t ValueStep, class PrefixAt>
void join_in_steps(size_t fields, PrefixAt prefix_at, const Prefix* prefixes,
                   const Value** next_values, const uint8_t* pool, MutableBytes block) {
    uint8_t* out = block.data();
    size_t room = block.size();
    for (size_t i = 0; i < fields; ++i) {
        const Prefix prefix = prefixes[prefix_at(i)];
        const Value value = *next_values[prefix.column]++;
        const uint64_t size = uint64_t{prefix.length} + value.length;
        if (prefix.length <= PrefixStep && value.length <= ValueStep &&
            room >= PrefixStep + ValueStep) [[likely]] {
            copy_fixed<PrefixStep>(out, prefix.text);
            copy_fixed<ValueStep>(out + prefix.length, pool + value.start);
        } else if (size + value_padding <= room) {
            copy_padded(out, prefix.text, prefix.length);
            copy_padded(out + prefix.length, pool + value.start, value.length);
        } else {
            require(size <= room, bad_fields);
            std::memcpy(out, prefix.text, prefix.length);
            std::memcpy(out + prefix.length, pool + value.start, value.length);
        }
        out += size;
        room -= static_cast<size_t>(size);
    }
    require(room == 0, bad_fields);
}

template <class PrefixAt>
void join(size_t fields, PrefixAt prefix_at, std::span<const Prefix> prefixes,
          const Value** next_values, const uint8_t* pool, MutableBytes block) {
    const uint16_t highest = with_newer_instructions([=] {
        uint16_t most = 0;
        for (size_t i = 0; i < fields; ++i) {
            most = std::max(most, prefix_at(i));
        }
        return most;
    });
    require(highest < prefixes.size(), "a field has no prefix");
    // Wider copies cost time on every field, and narrower ones a misprediction on each long one.
    const size_t mean = block.size() / fields;
    const auto join_by = [&]<size_t PrefixStep, size_t ValueStep>() {
        with_newer_instructions([&] {
            join_in_steps<PrefixStep, ValueStep>(fields, prefix_at, prefixes.data(), next_values,
                                                 pool, block);
        });
    };
    if (std::ranges::max(prefixes, {}, &Prefix::length).length <= 8) {
        join_by.template operator()<8, 32>();
    } else if (mean < 32) {
        join_by.template operator()<32, 32>();
    } else {
        join_by.template operator()<64, 32>();
    }
}

size_t read_count(ByteReader& in, size_t least, size_t most) {
    const uint64_t count = in.varint();
    require(count >= least && count <= most, "a columns block has a count out of range");
    return static_cast<size_t>(count);
}

/// Each prefix names its column by counting back among those named so far. Most name a new one,
/// with 0.
std::vector<Prefix> read_prefixes(size_t count, ByteReader& in, size_t& columns) {
    std::vector<Prefix> prefixes(count);
    for (Prefix& prefix : prefixes) {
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
    const size_t pool_size = text_size + max_printed_size(out.size());

    const auto [descriptors, low_bytes, high_bytes, symbols, pool, value_space] =
        carve(block.scratch.parts, descriptor_size + value_padding, fields,
              prefix_count > alphabet_size ? fields : 0, symbol_count,
              pool_size + PrintSpace::padding, (fields + prefix_count) * sizeof(Value));
    for (const MutableBytes part : {descriptors.first(descriptor_size), low_bytes, high_bytes,
                                    symbols, pool.first(text_size)}) {
        block.read_sequence(part);
    }
    ColumnSources sources{ByteReader(descriptors.first(descriptor_size)),
                          ByteReader(symbols),
                          {pool.data(), text_size, pool_size},
                          text_size,
                          take_raw_bits(raw_bit_count, in, block.scratch.staging),
                          raw_bit_count};

    size_t columns = 0;
    const std::vector<Prefix> prefixes = read_prefixes(prefix_count, sources.descriptors, columns);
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

    const uint8_t* const low = low_bytes.data();
    const uint8_t* const high = high_bytes.data();
    if (high_bytes.empty()) {
        join(
            fields, [low](size_t i) { return uint16_t{low[i]}; }, prefixes, next_values.data(),
            pool.data(), out);
    } else {
        join(
            fields, [low, high](size_t i) { return static_cast<uint16_t>(low[i] | high[i] << 8); },
            prefixes, next_values.data(), pool.data(), out);
    }
}

} // namespace huff::detail
