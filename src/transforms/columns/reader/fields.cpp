// Why this is fast: a field takes two copies of a fixed size, whatever it holds, and the next field
// overwrites the excess. Where records repeat their prefixes, those are looked up only once.
#include "transforms/columns/reader/fields.hpp"

#include "base/fail.hpp"
#include "kernels/newer_instructions.hpp"
#include "transforms/columns/padded_bytes.hpp"
#include "transforms/matches/common_length.hpp"

#include <huff/tree.hpp>

#include <algorithm>
#include <bitset>
#include <vector>

namespace huff::detail {
namespace {

/// Like records are looked for after every so many other fields, and have at most as many.
constexpr size_t max_record_width = 256;
/// Fewer like records do not pay for the look-up of their prefixes.
constexpr size_t min_like_records = 16;

/// Copies fields in steps of these sizes. Only with `HasLongPrefixes` may a prefix be longer.
template <size_t PrefixStep, size_t ValueStep, bool HasLongPrefixes>
class FieldWriter {
public:
    FieldWriter(const FieldSources& sources, MutableBytes block)
        : in_(sources), out_(block.data()), end_(block.data() + block.size()) {}

    void write_all() {
        const uint8_t* const low = in_.low_bytes.data();
        const uint8_t* const high = in_.high_bytes.data();
        const size_t count = in_.low_bytes.size();
        if (!in_.high_bytes.empty()) {
            write_each(0, count, [low, high](size_t i) { return low[i] | high[i] << 8; });
        } else {
            size_t checked = 0; // No like records start before this field.
            for (size_t done = 0; done < count;) {
                const size_t next = std::min(count, std::max(checked, done + max_record_width));
                write_each(done, next, [low](size_t i) { return low[i]; });
                const LikeRecords records = like_records_at(next);
                checked = next + records.width * records.count;
                done = next + write_records(low + next, records);
            }
        }
        require(out_ == end_, bad_fields);
    }

private:
    static constexpr size_t step = PrefixStep + ValueStep;

    struct LikeRecords {
        size_t width = 0;
        size_t count = 0;
    };

    /// One field of each of some like records.
    struct Place {
        std::array<uint8_t, PrefixStep> prefix;
        size_t prefix_length;
        const Value* values;
    };

    /// There are too many lists of values for the CPU to see that each is read in order.
    static void prefetch_after(const Value& value) {
        __builtin_prefetch(&value + prefetch_distance);
    }

    /// Writes the fields from `first` to `last`. `prefix_at(i)` is the number of field i's prefix.
    template <class PrefixAt>
    void write_each(size_t first, size_t last, PrefixAt prefix_at) {
        // Copies, which the byte stores below cannot alias.
        const FieldPrefix* const prefixes = in_.prefixes.data();
        const Value** const next_values = in_.next_values;
        const uint8_t* const arena = in_.arena;
        const uint8_t* const end = end_;
        uint8_t* out = out_;
        // Compared as numbers, since a short block has no such place.
        const auto last_wild = reinterpret_cast<std::uintptr_t>(end) - step;
        for (size_t i = first; i < last; ++i) {
            const FieldPrefix& prefix = prefixes[prefix_at(i)];
            const Value& value = *next_values[prefix.column]++;
            prefetch_after(value);
            const uint8_t* const value_text = arena + value.start;
            const size_t prefix_length = prefix.length;
            const size_t value_length = value.length;
            if ((!HasLongPrefixes || prefix_length <= PrefixStep) && value_length <= ValueStep &&
                reinterpret_cast<std::uintptr_t>(out) <= last_wild) [[likely]] {
                copy_fixed<PrefixStep>(out, prefix.text);
                copy_fixed<ValueStep>(out + prefix_length, value_text);
            } else if (const uint64_t size = uint64_t{prefix_length} + value_length;
                       size + value_padding <= static_cast<size_t>(end - out)) {
                copy_padded(out, prefix.text, prefix_length);
                copy_padded(out + prefix_length, value_text, value_length);
            } else {
                require(size <= static_cast<size_t>(end - out), bad_fields);
                std::memcpy(out, prefix.text, prefix_length);
                std::memcpy(out + prefix_length, value_text, value_length);
            }
            out += prefix_length + value_length;
        }
        out_ = out;
    }

    /// The records from field `first` on that have the same prefixes as the one before.
    [[nodiscard]] LikeRecords like_records_at(size_t first) const {
        const Bytes order = in_.low_bytes;
        for (uint32_t width = 1; width <= max_record_width && first < order.size(); ++width) {
            if (order[first - width] == order[first]) {
                return {width, common_length(&order[first], width, order.size() - first) / width};
            }
        }
        return {};
    }

    /// Fills `places_`. That fails if a prefix is too long, or two have the same column.
    bool look_up_places(Bytes order) {
        std::bitset<alphabet_size> columns; // There are no more of them than of prefixes.
        places_.resize(order.size());
        for (size_t i = 0; i < order.size(); ++i) {
            const FieldPrefix& prefix = in_.prefixes[order[i]];
            if (prefix.length > PrefixStep || columns[prefix.column]) {
                return false;
            }
            columns[prefix.column] = true;
            copy_fixed<PrefixStep>(places_[i].prefix.data(), prefix.text);
            places_[i].prefix_length = prefix.length;
            places_[i].values = in_.next_values[prefix.column];
        }
        return true;
    }

    /// Returns how many fields it has written. It leaves those near the end of the block.
    size_t write_records(const uint8_t* order, LikeRecords records) {
        if (records.count < min_like_records || !look_up_places({order, records.width})) {
            return 0;
        }
        const std::span<const Place> places = places_;
        const uint8_t* const arena = in_.arena;
        const uint8_t* const end = end_;
        const size_t margin = records.width * step + value_padding;
        // Returns the end of the record, or nothing if it may not fit.
        const auto write_record = [=](size_t row, uint8_t* out) -> uint8_t* {
            for (const Place& place : places) {
                const Value& value = place.values[row];
                prefetch_after(value);
                const uint8_t* const text = arena + value.start;
                const size_t length = value.length;
                uint8_t* const to = out + place.prefix_length;
                copy_fixed<PrefixStep>(out, place.prefix.data());
                if (length <= ValueStep) [[likely]] {
                    copy_fixed<ValueStep>(to, text);
                } else if (uint64_t{length} + margin <= static_cast<size_t>(end - to)) {
                    copy_padded(to, text, length);
                } else {
                    return nullptr;
                }
                out = to + length;
            }
            return out;
        };
        size_t rows = 0;
        for (uint8_t* out = out_; rows < records.count && static_cast<size_t>(end - out) >= margin;
             ++rows) {
            out = write_record(rows, out);
            if (out == nullptr) {
                break;
            }
            out_ = out;
        }
        for (const uint8_t prefix : Bytes(order, records.width)) {
            in_.next_values[in_.prefixes[prefix].column] += rows;
        }
        return rows * records.width;
    }

    const FieldSources in_;
    uint8_t* out_;
    const uint8_t* end_;
    std::vector<Place> places_;
};

uint16_t highest_prefix(Bytes low_bytes, Bytes high_bytes) {
    uint8_t low = 0;
    for (const uint8_t byte : low_bytes) {
        low = std::max(low, byte);
    }
    uint16_t highest = high_bytes.empty() ? low : 0;
    for (size_t i = 0; i < high_bytes.size(); ++i) {
        highest = std::max(highest, static_cast<uint16_t>(low_bytes[i] | high_bytes[i] << 8));
    }
    return highest;
}

template <size_t PrefixStep, size_t ValueStep, bool HasLongPrefixes>
void write_in_steps(const FieldSources& sources, MutableBytes block) {
    with_newer_instructions(
        [&] { FieldWriter<PrefixStep, ValueStep, HasLongPrefixes>(sources, block).write_all(); });
}

} // namespace

void write_fields(const FieldSources& sources, MutableBytes block) {
    const uint16_t highest = with_newer_instructions(
        [&] { return highest_prefix(sources.low_bytes, sources.high_bytes); });
    require(highest < sources.prefixes.size(), "a field has no prefix");
    // Wider copies cost time on every field, and narrower ones a misprediction on each long one.
    const size_t mean = block.size() / sources.low_bytes.size();
    const bool has_short_prefixes =
        std::ranges::max(sources.prefixes, {}, &FieldPrefix::length).length <= 8;
    const auto with_short_prefixes = mean < 12   ? write_in_steps<8, 16, false>
                                     : mean < 24 ? write_in_steps<8, 32, false>
                                                 : write_in_steps<8, 64, false>;
    const auto with_any_prefixes = mean < 12   ? write_in_steps<16, 16, true>
                                   : mean < 32 ? write_in_steps<32, 32, true>
                                               : write_in_steps<64, 32, true>;
    (has_short_prefixes ? with_short_prefixes : with_any_prefixes)(sources, block);
}

} // namespace huff::detail
