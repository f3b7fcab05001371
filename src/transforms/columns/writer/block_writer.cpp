#include "transforms/columns/writer/block_writer.hpp"

namespace huff::detail {
namespace {

/// The prefixes that are used, in the order in which the block numbers them.
std::vector<uint16_t> order_prefixes(const Cut& cut) {
    // Columns are numbered as their first prefixes are. The order of first use keeps those of a
    // record side by side, so that each can predict the next.
    std::vector<uint16_t> used = cut.used;
    if (used.size() > alphabet_size) {
        // The commonest get the numbers whose high byte is 0. The others are mostly the messages of
        // a log, and sorting those brings their matches close.
        const uint32_t rare_uses = cut.most_uses_of_rare(alphabet_size);
        const auto rare = std::stable_partition(used.begin(), used.end(), [&](uint16_t prefix) {
            return cut.prefixes[prefix].uses > rare_uses;
        });
        std::stable_sort(rare, used.end(), [&](uint16_t a, uint16_t b) {
            return std::ranges::lexicographical_compare(cut.prefixes[a].text, cut.prefixes[b].text);
        });
    }
    return used;
}

} // namespace

void ColumnsBlockWriter::describe_prefixes(const Cut& cut, ByteWriter& descriptors) {
    const std::vector<uint16_t> used = order_prefixes(cut);
    constexpr uint16_t unnumbered = UINT16_MAX;
    std::vector<uint16_t> column_numbers(cut.column_count, unnumbered);
    prefixes_.assign(cut.prefixes.size(), {});
    prefix_count_ = 0;
    columns_.clear();
    for (const size_t i : used) {
        const auto& [text, cut_column, uses, first_field] = cut.prefixes[i];
        uint16_t& column = column_numbers[cut_column];
        descriptors.varint(column == unnumbered ? 0 : columns_.size() - column);
        descriptors.byte(static_cast<uint8_t>(text.size()));
        descriptors.bytes(text);
        if (column == unnumbered) {
            column = static_cast<uint16_t>(columns_.size());
            columns_.push_back({.is_stray = cut_column == Cut::stray});
        }
        columns_[column].count += uses;
        prefixes_[i] = {static_cast<uint32_t>(text.size()), static_cast<uint16_t>(prefix_count_++),
                        column};
    }
    for (const Column& column : columns_) {
        descriptors.varint(column.count);
    }
}

void ColumnsBlockWriter::sort_values(const Cut& cut, MutableBytes low_bytes,
                                     MutableBytes high_bytes) {
    std::vector<Value*> next_values;
    next_values.reserve(columns_.size());
    Value* next = padded_values(values_, cut.size).data();
    for (Column& column : columns_) {
        next_values.push_back(column.values = next);
        next += column.count;
    }
    // Copies, which the byte stores below cannot alias.
    const Prefix* const prefixes = prefixes_.data();
    Value** const places = next_values.data();
    const uint32_t* const ends = cut.ends;
    const uint16_t* const order = cut.order;
    uint32_t start = 0;
#pragma GCC unroll 2
    for (size_t i = 0; i < low_bytes.size(); ++i) {
        const Prefix prefix = prefixes[order[i]];
        assert(ends[i] >= start + prefix.length);
        // There are too many lists for the CPU to see that each is filled in order.
        __builtin_prefetch(places[prefix.column] + prefetch_distance, 1);
        *places[prefix.column]++ = {start + prefix.length, ends[i] - start - prefix.length};
        start = ends[i];
        low_bytes[i] = static_cast<uint8_t>(prefix.number);
    }
    for (size_t i = 0; i < high_bytes.size(); ++i) {
        high_bytes[i] = static_cast<uint8_t>(prefixes[order[i]].number >> 8);
    }
}

void ColumnsBlockWriter::write(const Cut& cut, Bytes readable, const BlockOutput& output) {
    const Bytes block = readable.first(cut.end());
    // A bound on the descriptors. A column has up to two chains of stages, each with a form and
    // differences.
    constexpr size_t most_per_column = 2 * max_stage_depth * 64;
    size_t most_descriptors = std::min(cut.column_count, cut.used.size()) * most_per_column;
    for (const uint16_t prefix : cut.used) {
        most_descriptors += max_varint_size + cut.prefixes[prefix].text.size();
    }
    const size_t most = max_columns_content(block.size());
    const auto [descriptor_space, low_bytes, high_space] =
        carve(output.scratch, std::min(most, most_descriptors), cut.size, cut.size);
    ByteWriter descriptors(descriptor_space);
    describe_prefixes(cut, descriptors);
    const size_t prefixes_size = descriptors.size();
    const MutableBytes high_bytes = high_space.first(prefix_count_ > alphabet_size ? cut.size : 0);
    sort_values(cut, low_bytes, high_bytes);

    writer_.reset(readable, cut.size, std::ranges::max(columns_, {}, &Column::count).count,
                  cut.lines, output.request.effort.care, descriptors);
    for (const Column& column : columns_) {
        const std::span values(column.values, column.count);
        column.is_stray ? writer_.write_text(values) : writer_.write(values);
    }
    const PartedBytes& symbols = writer_.symbols();
    const PartedBytes& text = writer_.text();
    if (descriptors.overflowed() || cut.size > block.size() ||
        descriptors.size() + symbols.bytes().size() + text.bytes().size() > most) {
        return output.to.write_plain(block); // Fields this short gain nothing.
    }

    ByteWriter& out = output.to.begin(BlockKind::columns, block.size());
    for (const size_t count : {cut.size, prefix_count_, descriptors.size(), symbols.bytes().size(),
                               text.bytes().size(), writer_.raw_bit_count()}) {
        out.varint(count);
    }
    const KindSet repeats{BlockKind::matches, BlockKind::sorted};
    const std::array descriptor_parts{Part{prefixes_size, repeats},
                                      Part{descriptors.size() - prefixes_size, repeats}};
    output.write_sequence(descriptors.written(), descriptor_parts, out);
    output.write_sequence(low_bytes, repeats, out);
    output.write_sequence(high_bytes, repeats | KindSet{BlockKind::runs}, out);
    output.write_sequence(symbols.bytes(), symbols.parts(), out);
    output.write_sequence(text.bytes(), text.parts(), out);
    out.bytes(writer_.raw_bits());
}

} // namespace huff::detail
