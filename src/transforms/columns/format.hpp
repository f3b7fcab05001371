// Columns: in text that is made of records, a value resembles the same value of other records far
// more than it does its neighbours. So the values are sorted into columns, and each column is coded
// by itself. See "Columns" in docs/format.md.
//
// The text is a row of fields, and a field is a fixed prefix, such as `,` or `,"price":`, followed
// by a value. The decoder knows no file format. Only the encoder's cutters do, so a wrong guess
// costs size, and never correctness.
//
// A column is a chain of stages. Each stage codes the values that it can, and passes the others on:
// a dictionary passes on each value that it has not seen, and a stage of numbers each value that is
// no number of its form. The last stage takes what is left as text.
#pragma once

#include "base/bytes.hpp"

namespace huff::detail {

/// These bound the memory that a decoder needs.
inline constexpr size_t max_prefixes = 4 * kib;
inline constexpr size_t max_prefix_size = 255;
inline constexpr size_t max_fields = 512 * kib;
inline constexpr unsigned max_stage_depth = 6;
inline constexpr size_t max_dictionary_size = UINT16_MAX - 1;

/// The most that the descriptors, symbols and text of a block of `size` bytes may add up to.
constexpr size_t max_columns_content(size_t size) {
    return 2 * size + kib;
}

/// The decoder prints numbers, and joins pairs, into an arena of text before it joins the fields.
/// No pair is inside another, so each byte of the block is written there at most twice.
constexpr size_t max_printed_size(size_t size) {
    return 2 * size;
}

enum class Stage : uint8_t {
    lines,      ///< Text, with a newline after each value.
    sized_text, ///< Text, and the length of each value as an integer.
    dictionary,
    decimal,
    pattern,
    pair, ///< Each value is two, side by side, and each of those has a chain of its own.
};

/// A dictionary stage can predict each value: it guesses the one that came the last time that the
/// context was the same.
struct DictionaryMode {
    static constexpr unsigned no_context = 0;
    static constexpr unsigned previous_value = 1;
    /// From here on: the value in the same row of the latest dictionary, the one before, and so on.
    static constexpr unsigned other_dictionary = 2;
    static constexpr unsigned context_count = 32;

    unsigned context = no_context;
    /// Whether entries are counted back from the newest, which suits values that come in bursts.
    bool counts_back = false;
};

/// Where a value lies in some text.
struct Value {
    uint32_t start;
    uint32_t length;
};

/// A column's values lie far apart in the text, and the CPU cannot guess where the next ones are.
/// So those that lie this far ahead are fetched early. The encoder's lists have as many after them.
inline constexpr size_t prefetch_distance = 16;

/// Values are read in whole words and vectors, so this many bytes must be readable after each.
inline constexpr size_t value_padding = 64;

} // namespace huff::detail
