// "Columns": the block around its stages.
#include "reference/blocks.hpp"
#include "reference/stages.hpp"

namespace huff::reference {
namespace {

constexpr std::size_t most_fields = 524'288;
constexpr std::size_t most_prefixes = 4096;

struct Prefix {
    std::size_t column = 0;
    View bytes;
};

struct Column {
    std::size_t count = 0;
    Values values;
    std::size_t taken = 0;
};

/// Adds to `columns` those that the prefixes name.
std::vector<Prefix> read_prefixes(Reader& descriptors, std::size_t count,
                                  std::vector<Column>& columns) {
    std::vector<Prefix> prefixes;
    while (prefixes.size() < count) {
        const std::uint64_t back = descriptors.varint();
        must(back <= columns.size(), "a prefix must name a column");
        prefixes.push_back({columns.size() - back, descriptors.bytes(descriptors.u8())});
        if (back == 0) {
            columns.emplace_back();
        }
    }
    return prefixes;
}

void read_counts(Reader& descriptors, std::size_t fields, std::vector<Column>& columns) {
    for (Column& column : columns) {
        column.count = descriptors.varint();
        must(column.count >= 1 && column.count <= fields, "a column must have 1 to F values");
        fields -= column.count;
    }
    must(fields == 0, "the columns' values must add up to F");
}

} // namespace

Bytes read_columns(Reader& in, std::size_t size, const Context& inner) {
    const std::uint64_t f = in.varint();
    must(f >= 1 && f <= size && f <= most_fields, "the number of fields must be in range");
    const std::uint64_t p = in.varint();
    must(p >= 1 && p <= f && p <= most_prefixes, "the number of prefixes must be in range");
    const std::uint64_t d = in.varint();
    const std::uint64_t s = in.varint();
    const std::uint64_t t = in.varint();
    const std::uint64_t most = 2 * size + 1024;
    must(d <= most && s <= most && t <= most && d + s + t <= most,
         "D + S + T must be at most 2 size + 1024");
    const std::uint64_t b = in.varint();
    must(b <= 64 * s, "B must be at most 64 S");

    const Bytes descriptors = read_sequence(in, d, inner);
    const Bytes low = read_sequence(in, f, inner);
    const Bytes high = p > 256 ? read_sequence(in, f, inner) : Bytes(f);
    if (p > 256) {
        inner.used.insert("high-bytes");
    }
    const Bytes symbols = read_sequence(in, s, inner);
    const Bytes text = read_sequence(in, t, inner);
    CountedBits raw(in, b);
    StageInput input{.descriptors = {descriptors, Fault::damaged},
                     .symbols = {symbols, Fault::damaged},
                     .text = {text, Fault::damaged},
                     .raw = raw,
                     .used = inner.used,
                     .room = size};

    std::vector<Column> columns;
    const std::vector<Prefix> prefixes = read_prefixes(input.descriptors, p, columns);
    read_counts(input.descriptors, f, columns);
    for (Column& column : columns) {
        column.values = read_column(input, column.count);
    }
    must(input.descriptors.at_end() && input.symbols.at_end() && input.text.at_end(),
         "descriptors, symbols and text must be used up");
    raw.finish();

    Bytes out;
    for (std::size_t i = 0; i < f; ++i) {
        const std::size_t number = low[i] + std::size_t{256} * high[i];
        must(number < p, "a field's prefix must exist");
        const Prefix& prefix = prefixes[number];
        Column& column = columns[prefix.column];
        must(column.taken < column.count, "a field's value must exist");
        const std::string& value = column.values[column.taken++];
        out.insert(out.end(), prefix.bytes.begin(), prefix.bytes.end());
        out.insert(out.end(), value.begin(), value.end());
        must(out.size() <= size, "the fields must produce the block's size");
    }
    must(out.size() == size, "the fields must produce the block's size");
    return out;
}

} // namespace huff::reference
