#include "kernels/newer_instructions.hpp"
#include "transforms/columns/key_table.hpp"
#include "transforms/columns/padded_bytes.hpp"
#include "transforms/columns/writer/simplify.hpp"

namespace huff::detail {
namespace {

struct ColumnFacts {
    Value first{};
    uint32_t count = 0;
    bool is_constant = true;
};

std::vector<ColumnFacts> find_constant_columns(const Cut& cut, const uint8_t* text) {
    std::vector<ColumnFacts> columns(cut.column_count);
    columns[Cut::stray].is_constant = false;
    with_newer_instructions([&] {
        for (size_t i = 0; i < cut.size; ++i) {
            if (ColumnFacts& column = columns[cut.column_of(i)]; column.is_constant) {
                const Value value = cut.value(i);
                column.first = column.count++ == 0 ? value : column.first;
                column.is_constant =
                    value.length == column.first.length &&
                    are_equal(text + value.start, text + column.first.start, value.length);
            }
        }
    });
    return columns;
}

/// The prefixes that stand for one prefix, its constant value, and the next prefix.
class FoldedPrefixes {
public:
    FoldedPrefixes(Cut& cut, Bytes text)
        : cut_(cut), text_(text), numbers_(std::min(cut.size, 2 * cut.prefixes.size())),
          parts_(cut.prefixes.size()) {}

    /// The first prefix starts at `start`, and the second at `next_start`. Returns Cut::stray if
    /// they cannot be one.
    uint16_t of(uint16_t first, uint16_t second, size_t start, size_t next_start) {
        const uint32_t parts = uint32_t{first} << 16 | second;
        uint16_t& number = numbers_[parts];
        if (number != Cut::stray && parts_[number] == parts) [[likely]] {
            return number;
        }
        const auto [second_text, column] = cut_.prefixes[second];
        const size_t size = next_start + second_text.size() - start;
        if (size > max_prefix_size || column == Cut::stray || !cut_.has_room_for_prefix()) {
            return Cut::stray;
        }
        parts_.push_back(parts);
        return number = cut_.add_prefix(text_.subspan(start, size), column);
    }

private:
    Cut& cut_;
    Bytes text_;
    KeyTable numbers_;
    std::vector<uint32_t> parts_; // The two numbers from which each prefix was made.
};

} // namespace

void fold_constant_fields(Cut& cut, Bytes text) {
    const std::vector<ColumnFacts> columns = find_constant_columns(cut, text.data());
    if (std::ranges::none_of(columns, [](const ColumnFacts& column) {
            return column.is_constant && column.count > 0;
        })) {
        return;
    }
    FoldedPrefixes folded(cut, text);
    size_t kept = 0;
    for (size_t i = 0, start = 0; i < cut.size; start = cut.ends[i++]) {
        uint16_t prefix = cut.order[i];
        for (; columns[cut.prefixes[prefix].column].is_constant && i + 1 < cut.size; ++i) {
            const uint16_t longer = folded.of(prefix, cut.order[i + 1], start, cut.ends[i]);
            if (longer == Cut::stray) {
                break;
            }
            prefix = longer;
        }
        cut.order[kept] = prefix;
        cut.ends[kept++] = cut.ends[i];
    }
    cut.size = kept;
}

} // namespace huff::detail
