// What a cutter makes of some text: a row of fields, each with a prefix that names its column.
#pragma once

#include "base/buffer.hpp"
#include "transforms/columns/cutters/marks.hpp"
#include "transforms/columns/format.hpp"

#include <functional>
#include <vector>

namespace huff::detail {

/// The fields of some text, which cover it from its start without gaps.
class Cut {
public:
    struct Prefix {
        Bytes text;
        uint16_t column;
        uint32_t uses = 0; ///< By the fields that have been tallied.
        uint32_t first_field = 0;
    };

    /// The column, and its empty prefix, for whatever fits no other. Its values are never parsed.
    static constexpr uint16_t stray = 0;

    /// Makes room for `capacity` fields, and spare_fields more, by which a cutter may overshoot.
    void reset(size_t capacity) {
        ends = end_space_.get(capacity + spare_fields).data();
        order = order_space_.get(capacity + spare_fields).data();
        size = 0;
        limit = capacity;
        prefixes.assign(1, {{}, stray});
        used.clear();
        column_count = 1;
        lines = 0;
    }

    [[nodiscard]] size_t end() const { return size == 0 ? 0 : ends[size - 1]; }

    void add_field(uint16_t prefix, size_t end) {
        tally(size, prefix);
        ends[size] = static_cast<uint32_t>(end);
        order[size++] = prefix;
    }

    /// The value of field `i`.
    [[nodiscard]] Value value(size_t i) const {
        const auto start =
            static_cast<uint32_t>((i == 0 ? 0 : ends[i - 1]) + prefixes[order[i]].text.size());
        return {start, ends[i] - start};
    }

    [[nodiscard]] uint16_t column_of(size_t i) const { return prefixes[order[i]].column; }

    /// Each pass that changes the fields tallies them afresh, which spares a pass to count them.
    void start_tally() {
        for (const uint16_t prefix : used) {
            prefixes[prefix].uses = 0;
        }
        used.clear();
    }

    /// Counts some fields with that prefix, the first of which is field `i`.
    void tally(size_t i, uint16_t prefix, uint32_t count = 1) {
        prefixes[prefix].uses += count;
        if (prefixes[prefix].uses == count) [[unlikely]] {
            note_first_use(i, prefix);
        }
    }

    /// How many of the tallied fields each column has.
    [[nodiscard]] std::vector<uint32_t> column_sizes() const {
        std::vector<uint32_t> sizes(column_count);
        for (const Prefix& prefix : prefixes) {
            sizes[prefix.column] += prefix.uses;
        }
        return sizes;
    }

    /// The lowest number of uses that at most `count` prefixes exceed. There are more prefixes than
    /// that.
    [[nodiscard]] uint32_t most_uses_of_rare(size_t count) const {
        std::vector<uint32_t> uses(prefixes.size());
        std::ranges::transform(prefixes, uses.begin(), &Prefix::uses);
        const auto first_rare = uses.begin() + static_cast<std::ptrdiff_t>(count);
        std::ranges::nth_element(uses, first_rare, std::greater{});
        return *first_rare;
    }

    [[nodiscard]] bool has_room_for_prefix() const { return prefixes.size() < prefix_capacity; }

    uint16_t add_column() { return static_cast<uint16_t>(column_count++); }

    uint16_t add_prefix(Bytes text, uint16_t column) {
        assert(has_room_for_prefix() && text.size() <= max_prefix_size);
        prefixes.push_back({text, column});
        return static_cast<uint16_t>(prefixes.size() - 1);
    }

    static constexpr size_t spare_fields = 64;
    /// More than a block can have, since only the end of the cut shows which prefixes are common.
    static constexpr size_t prefix_capacity = 4 * max_prefixes;
    uint32_t* ends = nullptr;  ///< Where each field ends.
    uint16_t* order = nullptr; ///< The prefix of each.
    size_t size = 0;
    size_t limit = 0; ///< A cutter stops at about this many fields.
    std::vector<Prefix> prefixes;
    std::vector<uint16_t> used; ///< The prefixes that have been tallied, in order of first use.
    size_t column_count = 0;
    size_t lines = 0;
    MarkMap marks; ///< Room for a cutter to work in.

private:
    [[gnu::noinline]] void note_first_use(size_t i, uint16_t prefix) {
        prefixes[prefix].first_field = static_cast<uint32_t>(i);
        used.push_back(prefix);
    }

    Buffer<uint32_t> end_space_;
    Buffer<uint16_t> order_space_;
};

} // namespace huff::detail
