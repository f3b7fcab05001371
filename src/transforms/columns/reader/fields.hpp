// The last step of reading a columns block: each field's prefix and value are copied to their
// place.
#pragma once

#include "transforms/columns/format.hpp"

namespace huff::detail {

inline constexpr const char* bad_fields = "fields do not add up to their block";

/// Follows the values of each column. It is too long for any block, which stops the copying.
inline constexpr Value end_of_column{0, UINT32_MAX};

struct FieldPrefix {
    const uint8_t* text; ///< Padded.
    uint32_t length;
    uint32_t column;
};

struct FieldSources {
    /// The number of each field's prefix. There are no high bytes if they would all be 0.
    Bytes low_bytes;
    Bytes high_bytes;
    std::span<const FieldPrefix> prefixes;
    const Value** next_values; ///< Of each column.
    const uint8_t* arena;      ///< Holds the text of the values, and is padded.
};

/// The fields must fill `block` exactly.
void write_fields(const FieldSources& sources, MutableBytes block);

} // namespace huff::detail
