// Decodes the stages of one column after another.
#pragma once

#include "base/buffer.hpp"
#include "transforms/columns/number_forms.hpp"

#include <vector>

namespace huff::detail {

/// What the stages of all columns read from, each from where the last one stopped.
struct ColumnSources {
    ByteReader descriptors;
    ByteReader symbols;
    /// The arena holds the bytes of all values: first the block's text, and then the numbers as
    /// they are printed.
    PrintSpace space;
    size_t text_size;
    const uint8_t* raw_bits; ///< Padded.
    size_t raw_bit_count;
};

class ColumnReader {
public:
    /// No column has more than `longest` values.
    ColumnReader(ColumnSources& sources, size_t longest, Buffer<>& scratch);

    /// Fills `values` with places in the arena, and returns the kind of the first stage.
    Stage read(std::span<Value> values) { return read_stage(values, 0); }

    /// Checks that all sources are used up.
    void finish() const;

private:
    /// The entry that each value of a dictionary stage was.
    struct Dictionary {
        std::span<const uint16_t> ids;
        size_t size;
    };

    Stage read_stage(std::span<Value> values, unsigned depth);
    template <class Integer>
    Bytes read_symbols(size_t count, Integer* integers);
    std::span<const uint64_t> read_numbers(size_t count, unsigned depth, Bytes& symbols);
    std::span<const Value> read_passed_on(size_t count, unsigned depth);
    void read_lines(std::span<Value> values);
    void read_sized_text(std::span<Value> values, unsigned depth);
    void read_dictionary(std::span<Value> values, unsigned depth);
    void find_ids(DictionaryMode mode, Bytes symbols, size_t size, std::span<uint16_t> ids);
    template <class Form>
    void read_printed(std::span<Value> values, unsigned depth);
    void read_pair(std::span<Value> values, unsigned depth);

    ColumnSources& in_;
    size_t text_position_ = 0;
    size_t bit_position_ = 0;
    size_t longest_;
    bool is_in_pair_ = false;
    uint64_t* integers_;
    std::span<uint64_t> reference_; // As in Differences.
    Value* spare_values_;           // A row for each depth.
    uint16_t* next_id_;
    uint16_t* predictions_;
    std::vector<Dictionary> dictionaries_;
};

} // namespace huff::detail
