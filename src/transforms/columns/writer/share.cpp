#include "transforms/columns/cutters/lexer.hpp"
#include "transforms/columns/key_table.hpp"
#include "transforms/columns/writer/simplify.hpp"

namespace huff::detail {
namespace {

/// The same for all values with letters, and for numbers whose punctuation is the same.
uint64_t shape_key(Bytes value) {
    uint64_t key = 1;
    uint8_t last = 0;
    for (uint8_t byte : value) {
        if (is_letter(byte) || byte >= 128) {
            return 0;
        }
        byte = is_digit(byte) ? '0' : byte;
        key = byte == last ? key : key * hash_multiplier + byte;
        last = byte;
    }
    return key;
}

/// Each column has stages to choose and describe, which fewer values than this do not pay for.
constexpr uint32_t min_own_column_size = 48;

/// Makes the fields with the least used prefixes stray, until the other prefixes fit into a block.
void drop_rarest_prefixes(Cut& cut) {
    const uint32_t rare_uses = cut.most_uses_of_rare(max_prefixes - 1);
    for (uint16_t& prefix : std::span(cut.order, cut.size)) {
        prefix = cut.prefixes[prefix].uses > rare_uses ? prefix : Cut::stray;
    }
    cut.start_tally();
    for (size_t i = 0; i < cut.size; ++i) {
        cut.tally(i, cut.order[i]);
    }
}

} // namespace

void share_rare_columns(Cut& cut, Bytes text) {
    const std::vector<uint32_t> sizes = cut.column_sizes();
    KeyTable columns_by_shape(cut.column_count);
    for (const uint16_t prefix : cut.used) {
        uint16_t& column = cut.prefixes[prefix].column;
        if (column != Cut::stray && sizes[column] < min_own_column_size) {
            const Value value = cut.value(cut.prefixes[prefix].first_field);
            uint16_t& shared = columns_by_shape[shape_key(text.subspan(value.start, value.length))];
            column = shared = shared != 0 ? shared : column;
        }
    }
    if (cut.used.size() >= max_prefixes) {
        drop_rarest_prefixes(cut);
    }
}

} // namespace huff::detail
