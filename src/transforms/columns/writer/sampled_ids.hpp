// Estimates from some of its rows what a column would take as a dictionary.
//
// What makes that hard is that a sample holds only some of the column's different values, and each
// of the others will have to be spelled out.
#pragma once

#include "block/cost.hpp"
#include "transforms/columns/key_table.hpp"

#include <vector>

namespace huff::detail {

class SampledIds {
public:
    /// A sample is spread over its column, in pieces that are long enough to show runs of a value.
    static constexpr uint32_t piece_rows = 32;

    /// Numbers `rows` out of `all_rows` by their values, which `key_of(row)` tells apart.
    /// `size_of(row)` is the size of a value in bytes.
    template <class KeyOf, class SizeOf>
    SampledIds(size_t rows, size_t all_rows, KeyOf key_of, SizeOf size_of)
        : ids_(rows), all_rows_(static_cast<int64_t>(all_rows)) {
        KeyTable numbers(rows);
        for (size_t row = 0; row < rows; ++row) {
            uint16_t& number = numbers[key_of(row)];
            if (number == 0) {
                number = static_cast<uint16_t>(++entry_count_);
                entry_bytes_ += size_of(row);
            }
            ids_[row] = static_cast<uint16_t>(number - 1);
        }
        all_entries_ = estimate_all_entries();
    }

    [[nodiscard]] uint16_t operator[](size_t row) const { return ids_[row]; }

    /// How many different values all rows are expected to have.
    [[nodiscard]] int64_t all_entries() const { return all_entries_; }

    /// What all rows take in the best of a dictionary's modes. `context` is the column before, if
    /// there is one.
    [[nodiscard]] Bits cost(const SampledIds* context) const;

private:
    [[nodiscard]] int64_t estimate_all_entries() const;
    [[nodiscard]] Bits predicted_cost(const SampledIds* context) const;
    [[nodiscard]] Bits symbols_cost(std::span<const uint16_t> misses, int64_t hits) const;

    std::vector<uint16_t> ids_;
    int64_t all_rows_;
    int64_t all_entries_ = 0;
    size_t entry_count_ = 0;
    size_t entry_bytes_ = 0;
};

} // namespace huff::detail
