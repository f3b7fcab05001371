// A dictionary guesses one value for each context, and a tree spends a bit or more on each symbol.
// So where a column only narrows down the next, or both say very little, one dictionary of the
// pairs takes less than one for each. It also leaves fewer fields to code.
#include "transforms/columns/writer/column_sample.hpp"
#include "transforms/columns/writer/differences.hpp"
#include "transforms/columns/writer/sampled_ids.hpp"
#include "transforms/columns/writer/simplify.hpp"

#include <optional>
#include <utility>

namespace huff::detail {
namespace {

/// A column is judged by one of its rows in this many. More would add to the time, and fewer say
/// too little about how many different values there are.
constexpr uint32_t sampled_row_share = 16;
constexpr uint32_t min_sampled_rows = 128;
constexpr uint32_t max_sampled_rows = 1024;
/// A column with fewer rows is left alone.
constexpr uint32_t min_column_rows = 256;
/// Values that have the same length and agree this far are taken to be equal.
constexpr uint32_t max_hashed_size = 48;
/// Where entries come less often than this on average, spelling them out takes too much.
constexpr int64_t min_rows_per_entry = 4;
/// The estimates are rough, so a join must be expected to save one part in this many.
constexpr Bits min_join_saving = 32;
/// The pass that joins the fields is made only if it saves a bit for every so many of them.
constexpr Bits max_fields_per_saved_bit = 16;
/// The time that is saved by having so many fields fewer counts as one bit.
constexpr uint32_t fields_per_bit_of_time = 4;

/// Some rows of neighbouring columns. A row is the number of its first field, and a column is the
/// place of its field in each row.
class Rows {
public:
    Rows(const Cut& cut, Bytes text, std::span<const uint32_t> rows, size_t all_rows)
        : cut_(cut), text_(text), rows_(rows), all_rows_(all_rows) {}

    /// The column that all rows have at `place`, or Cut::stray if they differ.
    [[nodiscard]] uint16_t column_at(size_t place) const {
        if (rows_.back() + place >= cut_.size) {
            return Cut::stray;
        }
        const uint16_t column = cut_.column_of(rows_[0] + place);
        const auto has_it = [&](uint32_t row) { return cut_.column_of(row + place) == column; };
        return std::ranges::all_of(rows_, has_it) ? column : Cut::stray;
    }

    /// The columns from `first` to `last`, as one.
    struct Group {
        size_t first;
        size_t last;
        SampledIds ids;
        Bits saving = 0; ///< Of the last join.
    };

    [[nodiscard]] Group single(size_t place) const {
        return group_of(place, place, [&](size_t row) {
            const Value value = cut_.value(rows_[row] + place);
            return hash_of(text_.subspan(value.start, std::min(value.length, max_hashed_size)),
                           value.length);
        });
    }

    /// Returns nothing if the two take less when they stay apart.
    [[nodiscard]] std::optional<Group> join(const Group& left, const Group& right) const {
        if (!has_few_entries(left) || !has_few_entries(right)) {
            return std::nullopt;
        }
        Group both = group_of(left.first, right.last, [&](size_t row) {
            const uint64_t prefix_between = cut_.order[rows_[row] + right.first];
            return prefix_between << 32 | uint64_t{left.ids[row]} << 16 | right.ids[row];
        });
        if (!has_few_entries(both)) {
            return std::nullopt;
        }
        const Bits joined = both.ids.cost(nullptr);
        const Bits to_beat = joined + joined / min_join_saving;
        const Bits left_cost = left.ids.cost(nullptr);
        const Bits right_cost = right.ids.cost(&left.ids);
        // Parsing numbers takes longest, so it is left until it can change the outcome.
        if (left_cost + right_cost <= to_beat) {
            return std::nullopt;
        }
        const Bits apart = std::min(left_cost, cost_as_numbers(left)) +
                           std::min(right_cost, cost_as_numbers(right));
        both.saving = apart - joined;
        return apart > to_beat ? std::optional(std::move(both)) : std::nullopt;
    }

private:
    template <class KeyOf>
    [[nodiscard]] Group group_of(size_t first, size_t last, KeyOf key_of) const {
        const auto size_of = [&](size_t row) {
            return cut_.ends[rows_[row] + last] - cut_.value(rows_[row] + first).start;
        };
        return {first, last, SampledIds(rows_.size(), all_rows_, key_of, size_of)};
    }

    [[nodiscard]] bool has_few_entries(const Group& group) const {
        return group.ids.all_entries() * min_rows_per_entry < static_cast<int64_t>(all_rows_);
    }

    /// INT64_MAX unless the group is one column of numbers.
    [[nodiscard]] Bits cost_as_numbers(const Group& group) const {
        if (group.first != group.last) {
            return INT64_MAX;
        }
        std::vector<Value> values(rows_.size());
        std::ranges::transform(rows_, values.begin(),
                               [&](uint32_t row) { return cut_.value(row + group.first); });
        const std::optional<ColumnSample::Fit> fit = ColumnSample(text_.data(), values).fit_form();
        if (!fit || !fit->is_majority()) {
            return INT64_MAX;
        }
        std::vector<uint64_t> numbers(values.size());
        parse_numbers(fit->form, text_.data(), values, numbers.data());
        const Bits sampled = choose_differences(numbers, {}, {}, min_sampled_rows).cost;
        // A value that is no number takes about a byte.
        return sampled * static_cast<Bits>(all_rows_) / std::ssize(values) +
               bits_in(all_rows_ * (256 - fit->share) / 256);
    }

    const Cut& cut_;
    Bytes text_;
    std::span<const uint32_t> rows_;
    size_t all_rows_;
};

/// The numbers of some of each column's fields. A column with too few to judge gets none.
std::vector<std::vector<uint32_t>> sample_fields(const Cut& cut, std::span<const uint32_t> counts) {
    constexpr size_t piece_rows = SampledIds::piece_rows;
    std::vector<std::vector<uint32_t>> fields(counts.size());
    const auto is_judged = [](uint32_t count) { return count >= min_column_rows; };
    const auto columns = static_cast<size_t>(std::ranges::count_if(counts.subspan(1), is_judged));
    if (columns < 2) {
        return fields;
    }
    // The last record may be cut short, so it is left out.
    const size_t size = cut.size - std::min(cut.size, cut.column_count);
    const size_t pieces =
        std::clamp<size_t>(size / columns / sampled_row_share, min_sampled_rows, max_sampled_rows) /
        piece_rows;
    // A column that is rarer than a quarter of the mean gets no whole piece.
    const size_t reach = std::min(size / pieces, 4 * piece_rows * columns);
    std::vector<uint8_t> room(counts.size());
    for (size_t piece = 0; piece < pieces; ++piece) {
        std::ranges::transform(counts.subspan(1), room.begin() + 1, [&](uint32_t count) {
            return static_cast<uint8_t>(is_judged(count) ? piece_rows : 0);
        });
        const size_t start = piece * (size / pieces);
        for (size_t i = start, wanted = piece_rows * columns; i < start + reach && wanted > 0;
             ++i) {
            if (const uint16_t column = cut.column_of(i); room[column] > 0) {
                --room[column];
                --wanted;
                fields[column].reserve(pieces * piece_rows);
                fields[column].push_back(static_cast<uint32_t>(i));
            }
        }
        for (std::vector<uint32_t>& rows : fields) {
            rows.resize(rows.size() / piece_rows * piece_rows);
        }
    }
    return fields;
}

/// For each column, the one before it to which it should be joined, or else Cut::stray. Returns
/// nothing if the joins would gain too little.
std::vector<uint16_t> choose_joins(const Cut& cut, Bytes text) {
    const std::vector<uint32_t> counts = cut.column_sizes();
    std::vector<std::vector<uint32_t>> fields = sample_fields(cut, counts);
    std::vector<uint16_t> joins(counts.size(), Cut::stray);
    Bits gain = 0;
    for (size_t first = 0; first < counts.size(); ++first) {
        // Each column is visited once, so its fields are taken out.
        const std::vector<uint32_t> starts = std::exchange(fields[first], {});
        if (starts.size() < min_sampled_rows / 2) {
            continue;
        }
        const Rows rows(cut, text, starts, counts[first]);
        std::optional<Rows::Group> group;
        auto before = static_cast<uint16_t>(first);
        for (size_t place = 1;; ++place) {
            // The edge of the block may cut one record in two.
            const uint16_t column = rows.column_at(place);
            if (fields[column].empty() || counts[column] + 1 < counts[first] ||
                counts[column] > counts[first] + 1) {
                break;
            }
            fields[column].clear();
            if (!group) {
                group = rows.single(0);
            }
            Rows::Group next = rows.single(place);
            group = rows.join(*group, next);
            if (group) {
                joins[column] = before;
                gain += group->saving + counts[column] / fields_per_bit_of_time;
            } else {
                group = std::move(next);
            }
            before = column;
        }
    }
    return gain > static_cast<Bits>(cut.size) / max_fields_per_saved_bit ? joins
                                                                         : std::vector<uint16_t>{};
}

} // namespace

void join_dependent_columns(Cut& cut, Bytes text) {
    const std::vector<uint16_t> joins = choose_joins(cut, text);
    if (joins.empty()) {
        return;
    }
    cut.start_tally();
    uint16_t* const order = cut.order;
    uint32_t* const ends = cut.ends;
    const Cut::Prefix* const prefixes = cut.prefixes.data();
    size_t kept = 0;
    uint16_t before = Cut::stray;
    for (size_t i = 0, size = cut.size; i < size; ++i) {
        const uint16_t prefix = order[i];
        const uint16_t column = prefixes[prefix].column;
        if (joins[column] != before || before == Cut::stray) {
            cut.tally(kept, prefix);
            order[kept++] = prefix;
        }
        ends[kept - 1] = ends[i];
        before = column;
    }
    cut.size = kept;
}

} // namespace huff::detail
