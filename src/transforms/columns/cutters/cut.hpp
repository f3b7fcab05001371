// What a cutter makes of some text: a row of fields, each with a prefix that names its column.
#pragma once

#include "base/buffer.hpp"
#include "transforms/columns/cutters/marks.hpp"
#include "transforms/columns/format.hpp"

#include <vector>

namespace huff::detail {

/// The fields of some text, which cover it from its start without gaps.
class Cut {
public:
    struct Prefix {
        Bytes text;
        uint16_t column;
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
        column_count = 1;
        lines = 0;
    }

    [[nodiscard]] size_t end() const { return size == 0 ? 0 : ends[size - 1]; }

    void add_field(uint16_t prefix, size_t end) {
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

    /// How many fields each column has.
    [[nodiscard]] std::vector<uint32_t> column_sizes() const {
        std::vector<uint32_t> sizes(column_count);
        for (size_t i = 0; i < size; ++i) {
            ++sizes[column_of(i)];
        }
        return sizes;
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
    size_t column_count = 0;
    size_t lines = 0;
    std::array<MarkMap, 2> marks; ///< Room for a cutter to work in.

private:
    Buffer<uint32_t> end_space_;
    Buffer<uint16_t> order_space_;
};

} // namespace huff::detail
