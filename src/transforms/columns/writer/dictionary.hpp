// Numbers the different values of a column, and chooses how those numbers are best sent.
#pragma once

#include "base/buffer.hpp"
#include "transforms/columns/format.hpp"

namespace huff::detail {

/// The entry that each value of a column is. Entries are numbered as they first occur.
struct EntryIds {
    std::span<const uint16_t> ids;
    size_t entry_count;
    /// The row in which each entry first occurs. It lasts until the next dictionary is built.
    const uint32_t* first_rows;
};

class DictionaryBuilder {
public:
    /// Fills `ids`, and returns the entries. Returns none if there are too many, or if at any point
    /// after the first `trial_count` values, fewer than `min_repeats` in 256 have been repeats.
    std::span<const Value> build(const uint8_t* text, std::span<const Value> values,
                                 size_t trial_count, size_t min_repeats, uint16_t* ids);

    [[nodiscard]] const uint32_t* first_rows() const { return first_rows_; }

private:
    /// A short value itself, or the hash and length of a longer one.
    struct Key {
        uint64_t low;
        uint64_t high;
    };
    template <size_t MaxLength>
    static Key key_of(const uint8_t* at, size_t length);

    Buffer<uint16_t> slots_;
    Buffer<Key> keys_;
    Buffer<Value> entries_;
    Buffer<uint32_t> row_space_;
    uint32_t* first_rows_ = nullptr;
};

class DictionaryCoder {
public:
    struct Choice {
        DictionaryMode mode;
        bool predicts = false; ///< If not, every value is sent as its entry, even if predicted.
    };

    /// Tries the last `reach` of the `earlier` dictionaries as contexts, on about `sample_size`
    /// values.
    Choice choose(EntryIds column, std::span<const EntryIds> earlier, size_t reach,
                  size_t sample_size);

    /// Writes the integers of the first `integers.size()` values.
    void make_integers(EntryIds column, Choice choice, std::span<const EntryIds> earlier,
                       std::span<uint16_t> integers);

private:
    template <class Use>
    void for_each_prediction(EntryIds column, unsigned context, std::span<const EntryIds> earlier,
                             size_t count, Use use);

    Buffer<uint16_t> predictions_;
    Buffer<uint16_t> sample_;
};

/// The precision that suits the integers of a dictionary.
unsigned dictionary_precision(EntryIds column);

} // namespace huff::detail
