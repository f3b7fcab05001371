#include "kernels/newer_instructions.hpp"
#include "transforms/columns/key_table.hpp"
#include "transforms/columns/padded_bytes.hpp"
#include "transforms/columns/writer/simplify.hpp"

#include <utility>

namespace huff::detail {
namespace {

/// The pass over all fields is made only if it takes one field in this many out,
constexpr size_t max_fields_per_folded = 6;
/// or else one column, with the stages that describe it, for so many fields.
constexpr size_t max_fields_per_column = 8 * kib;

/// Tells for each column whether it has only one value. Returns nothing as soon as it is clear that
/// too few have.
std::vector<uint8_t> find_constant_columns(const Cut& cut, const uint8_t* text) {
    constexpr Value unseen{0, UINT32_MAX};
    const std::vector<uint32_t> sizes = cut.column_sizes();
    const auto gain_of = [&](size_t column) {
        return sizes[column] * max_fields_per_folded + max_fields_per_column;
    };
    std::vector<Value> firsts(cut.column_count, unseen);
    std::vector<uint8_t> is_constant(cut.column_count);
    size_t gain = 0;
    for (size_t column = Cut::stray + 1; column < sizes.size(); ++column) {
        is_constant[column] = sizes[column] > 0 ? 1 : 0;
        gain += sizes[column] > 0 ? gain_of(column) : 0;
    }
    // By prefix, which spares the fields of the other columns a look-up.
    std::vector<uint8_t> watched(cut.prefixes.size(), 1);
    with_newer_instructions([&, is_watched = watched.data(), order = cut.order, size = cut.size] {
        for (size_t i = 0; i < size; ++i) {
            if (is_watched[order[i]] == 0) {
                continue;
            }
            const uint16_t column = cut.column_of(i);
            const Value value = cut.value(i);
            Value& first = firsts[column];
            if (are_equal(text, value, first)) [[likely]] {
                continue;
            }
            if (first.length == unseen.length) {
                first = value;
                continue;
            }
            is_watched[order[i]] = 0;
            gain -= std::exchange(is_constant[column], 0) != 0 ? gain_of(column) : 0;
            if (gain <= size) {
                break;
            }
        }
    });
    return gain > cut.size ? is_constant : std::vector<uint8_t>{};
}

/// The prefixes that stand for one prefix, its constant value, and the next prefix.
class FoldedPrefixes {
public:
    FoldedPrefixes(Cut& cut, Bytes text, std::span<const uint8_t> is_constant)
        : cut_(cut), text_(text), numbers_(std::min(cut.size, 2 * cut.prefixes.size())) {
        for (const Cut::Prefix& prefix : cut.prefixes) {
            facts_.push_back({.has_constant = is_constant[prefix.column] != 0});
        }
    }

    [[nodiscard]] bool has_constant(uint16_t prefix) const { return facts_[prefix].has_constant; }

    /// The first prefix starts at `start`, and the second at `next_start`. Returns Cut::stray if
    /// they cannot be one.
    uint16_t of(uint16_t first, uint16_t second, size_t start, size_t next_start) {
        if (facts_[first].last_second != second) [[unlikely]] {
            const uint16_t folded = look_up(first, second, start, next_start);
            facts_[first].last_second = second;
            facts_[first].last_folded = folded;
        }
        return facts_[first].last_folded;
    }

private:
    struct Facts {
        bool has_constant;
        /// The prefix that came next the last time, and the result. It mostly comes again.
        uint16_t last_second = Cut::stray;
        uint16_t last_folded = Cut::stray;
        uint32_t parts = 0; ///< The two numbers from which this prefix was made.
    };

    [[gnu::noinline]] uint16_t look_up(uint16_t first, uint16_t second, size_t start,
                                       size_t next_start) {
        const uint32_t parts = uint32_t{first} << 16 | second;
        uint16_t& number = numbers_[parts];
        if (number != Cut::stray && facts_[number].parts == parts) {
            return number;
        }
        const Cut::Prefix next = cut_.prefixes[second];
        const size_t size = next_start + next.text.size() - start;
        if (size > max_prefix_size || next.column == Cut::stray || !cut_.has_room_for_prefix()) {
            return Cut::stray;
        }
        facts_.push_back({.has_constant = has_constant(second), .parts = parts});
        return number = cut_.add_prefix(text_.subspan(start, size), next.column);
    }

    Cut& cut_;
    Bytes text_;
    KeyTable numbers_;
    std::vector<Facts> facts_; // By prefix.
};

} // namespace

void fold_constant_fields(Cut& cut, Bytes text) {
    const std::vector<uint8_t> is_constant = find_constant_columns(cut, text.data());
    if (is_constant.empty()) {
        return;
    }
    FoldedPrefixes folded(cut, text, is_constant);
    cut.start_tally();
    uint16_t* const order = cut.order;
    uint32_t* const ends = cut.ends;
    size_t kept = 0;
    for (size_t i = 0, size = cut.size, start = 0; i < size; start = ends[i++]) {
        uint16_t prefix = order[i];
        for (; folded.has_constant(prefix) && i + 1 < size; ++i) {
            const uint16_t longer = folded.of(prefix, order[i + 1], start, ends[i]);
            if (longer == Cut::stray) {
                break;
            }
            prefix = longer;
        }
        cut.tally(kept, prefix);
        order[kept] = prefix;
        ends[kept++] = ends[i];
    }
    cut.size = kept;
}

} // namespace huff::detail
