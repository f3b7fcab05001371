// Writes the block for text that a cutter has cut into fields.
#pragma once

#include "transforms/columns/cutters/cut.hpp"
#include "transforms/columns/writer/column_writer.hpp"

namespace huff::detail {

/// Holds scratch memory only.
class ColumnsBlockWriter {
public:
    /// The block stands for the first cut.end() bytes of `readable`.
    void write(const Cut& cut, Bytes readable, const BlockOutput& output);

private:
    struct Column {
        uint32_t count = 0;
        bool is_stray = false;
        Value* values = nullptr;
    };

    void describe_prefixes(const Cut& cut, ByteWriter& descriptors);
    void sort_values(const Cut& cut, MutableBytes low_bytes, MutableBytes high_bytes);

    /// A prefix of the cut, as the block numbers it. Those that no field has are left out.
    struct Prefix {
        uint32_t length = 0;
        uint16_t number = 0;
        uint16_t column = 0;
    };
    std::vector<Prefix> prefixes_;
    size_t prefix_count_ = 0;
    std::vector<Column> columns_;
    Buffer<Value> values_;
    ColumnWriter writer_;
};

} // namespace huff::detail
