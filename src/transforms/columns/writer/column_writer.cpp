#include "transforms/columns/writer/column_writer.hpp"

#include "transforms/columns/padded_bytes.hpp"

#include <utility>

namespace huff::detail {
namespace {

/// Fewer values cannot pay for the description of a stage.
constexpr size_t min_stage_values = 8;
/// A shorter stretch gains less from a tree of its own than the tree takes.
constexpr size_t min_part_size = 256;
/// A pair is of use only if its parts have room for a dictionary and numbers below it.
constexpr unsigned pair_depth = 3;
/// A column with this many values for each different one gets a dictionary with no comparison.
constexpr size_t sure_values_per_entry = 128;
/// A repeated value takes about three bytes as a match and one in a dictionary, but there every
/// value must say whether it is new. So a dictionary beats text from one repeat in this many.
constexpr size_t max_values_per_repeat = 8;

/// When the building of a dictionary is given up. An earlier verdict saves time on columns without
/// repeats, but misses those whose values come again only after a while.
struct DictionaryTrial {
    size_t first_values;  ///< So many values are seen before it is judged,
    size_t further_share; ///< and one in this many of the column's besides.
    size_t min_repeats;   ///< From then on, so many values in 256 must be repeats.

    [[nodiscard]] size_t values_of(size_t count) const {
        return first_values + count / further_share;
    }
};
constexpr DictionaryTrial never_given_up{.first_values = 0, .further_share = 1, .min_repeats = 0};
/// Text is a poor alternative, so the dictionary gets more values, and needs fewer repeats.
constexpr DictionaryTrial against_text{.first_values = 256, .further_share = 4, .min_repeats = 12};
constexpr DictionaryTrial against_numbers{
    .first_values = 512, .further_share = 32, .min_repeats = 48};

/// On how many of a column's values its stages are compared. Larger samples choose better between
/// close rivals, and their time grows with the number of rivals.
struct Sampling {
    size_t share; ///< One value in this many, within the two limits.
    size_t least;
    size_t most;
    size_t contexts; ///< How many earlier columns are tried as a dictionary's context.
};
constexpr Sampling quick_sampling{.share = 32, .least = 128, .most = 512, .contexts = 5};
constexpr Sampling careful_sampling{.share = 4, .least = 512, .most = 4096, .contexts = 12};

constexpr Sampling sampling_for(Care care) {
    return care == Care::quick ? quick_sampling : careful_sampling;
}

} // namespace

void PartedBytes::advance(size_t size, KindSet wanted) {
    size_ += size;
    // A short stretch joins other short ones, and a tiny one joins any part.
    if (!parts_.empty() && size < min_part_size &&
        (last_part_is_short_ || size < min_part_size / 8)) {
        parts_.back().size += size;
    } else {
        last_part_is_short_ = size < min_part_size;
        parts_.push_back({size, wanted});
    }
}

void ColumnWriter::reset(Bytes readable, size_t fields, size_t longest, size_t lines, Care care,
                         ByteWriter& descriptors) {
    readable_ = readable;
    lines_ = lines;
    care_ = care;
    descriptors_ = &descriptors;
    // A value passes through one dictionary at most, or through one for each half of a pair.
    const auto [ids, id_integers, integers, numbers, reference] =
        carve(space_, 2 * fields * sizeof(uint16_t), longest * sizeof(uint16_t),
              longest * sizeof(uint64_t), longest * sizeof(uint64_t), longest * sizeof(uint64_t));
    symbols_.clear();
    text_.clear();
    raw_bit_count_ = 0;
    dictionaries_.clear();
    next_id_ = elements_of<uint16_t>(ids);
    id_integers_ = elements_of<uint16_t>(id_integers);
    integers_ = elements_of<uint64_t>(integers);
    numbers_ = elements_of<uint64_t>(numbers);
    reference_ = {elements_of<uint64_t>(reference), 0};
}

size_t ColumnWriter::sample_size_for(size_t count) const {
    const Sampling sampling = sampling_for(care_);
    return std::clamp(count / sampling.share, sampling.least, sampling.most);
}

void ColumnWriter::write_stage(std::span<Value> values, StagesAbove above) {
    if (values.empty()) {
        return;
    }
    if (values.size() < min_stage_values || above.depth + 1 == max_stage_depth) {
        return write_text(values, above.depth);
    }
    const ColumnSample sample(readable_.data(), values);
    const auto build = [&](DictionaryTrial trial) {
        // No value passes through two dictionaries.
        return above.has_dictionary
                   ? std::span<const Value>{}
                   : builder_.build(readable_.data(), values, trial.values_of(values.size()),
                                    trial.min_repeats, next_id_);
    };
    if (care_ == Care::quick && sample.is_monotonous()) {
        if (const auto entries = build(never_given_up);
            !entries.empty() && (entries.size() - 1) * sure_values_per_entry <= values.size()) {
            write_dictionary(values, entries, INT64_MAX, 0, above);
            return;
        }
    }

    const std::optional<ColumnSample::Fit> fit = sample.fit_form();
    const std::optional<size_t> cut_at =
        above.has_pair ? std::nullopt : sample.decimals_to_cut_at();
    std::span<const Value> entries;
    if (!cut_at && (!fit || !fit->is_majority())) {
        entries = build(against_text);
    } else if (!fit || care_ > Care::quick || !sample.is_series(fit->form)) {
        entries = build(against_numbers);
    }
    const bool has_few_repeats = entries.empty() || 2 * entries.size() > values.size();
    if (cut_at && has_few_repeats) {
        return write_pair(values, {PairCut::Place::after_leading_number, *cut_at}, above);
    }
    if (!fit && has_few_repeats && !above.has_pair && above.depth + pair_depth < max_stage_depth) {
        if (const std::optional<PairCut> cut = sample.cut_beside_number()) {
            return write_pair(values, *cut, above);
        }
    }
    if (!fit || entries.size() == 1) {
        if (entries.empty() ||
            (values.size() - entries.size()) * max_values_per_repeat < values.size()) {
            return write_text(values, above.depth);
        }
        write_dictionary(values, entries, INT64_MAX, 0, above);
        return;
    }

    const DifferenceChoice choice = choose_for(parse(fit->form, values, entries));
    // A value that is passed on costs about four bits more. So does a new entry, which seldom lies
    // as near to the one before as the column's numbers do.
    constexpr Bits extra_bits = 4;
    const auto others = static_cast<Bits>((256 - fit->share) * values.size() / 256);
    if (entries.empty() ||
        !write_dictionary(values, entries, choice.cost + extra_bits * others,
                          choice.cost / std::ssize(values) + extra_bits, above)) {
        write_printed(fit->form, choice.differences, values, above);
    }
}

/// Where a dictionary has been built, only its entries need parsing.
std::span<uint64_t> ColumnWriter::parse(const NumberForm& form, std::span<const Value> values,
                                        std::span<const Value> entries) {
    if (entries.empty()) {
        parse_numbers(form, readable_.data(), values, numbers_);
    } else {
        parse_numbers(form, readable_.data(), entries, integers_);
        std::transform(next_id_, next_id_ + values.size(), numbers_,
                       [numbers = integers_](uint16_t id) { return numbers[id]; });
    }
    return {numbers_, values.size()};
}

DifferenceChoice ColumnWriter::choose_for(std::span<const uint64_t> numbers) const {
    // If each line has several values of this column, each may follow its own in the line before.
    std::array<size_t, 4> distances;
    size_t count = 0;
    const size_t per_line = (numbers.size() + lines_ / 2) / std::max<size_t>(lines_, 1);
    if (per_line > 1 && per_line <= Differences::max_distance) {
        distances[count++] = per_line;
    }
    for (size_t distance = 2; distance <= 4 && care_ > Care::quick; ++distance) {
        distances[count++] = distance;
    }
    return choose_differences(numbers, reference_, std::span(distances).first(count),
                              sample_size_for(numbers.size()));
}

/// Writes nothing, and returns false, unless the dictionary takes less than `to_beat`.
bool ColumnWriter::write_dictionary(std::span<Value> values, std::span<const Value> entries,
                                    Bits to_beat, Bits entry_cost, StagesAbove above) {
    const Bits entries_cost = entry_cost * std::ssize(entries);
    if (entries_cost >= to_beat) {
        return false;
    }
    const EntryIds column{{next_id_, values.size()}, entries.size(), builder_.first_rows()};
    const size_t sample_size = sample_size_for(values.size());
    const auto choice = coder_.choose(column, dictionaries_, sampling_for(care_).contexts,
                                      sample_size + std::min(2 * entries.size(), 4 * sample_size));
    const std::span integers(id_integers_, values.size());
    coder_.make_integers(column, choice, dictionaries_, integers);
    const unsigned precision = dictionary_precision(column);
    if (to_beat != INT64_MAX) {
        IntegerCost cost(precision);
        for (size_t i = 0; i < integers.size(); i += integers.size() / (2 * sample_size) + 1) {
            cost.add(integers[i]);
        }
        // A dictionary decodes faster, and can be the context of others, so a near tie goes to it.
        if (cost.scaled_to(values.size()) + entries_cost > to_beat + to_beat / 32) {
            return false;
        }
    }
    descriptors_->byte(static_cast<uint8_t>(Stage::dictionary));
    descriptors_->byte(
        static_cast<uint8_t>(2 * choice.mode.context + (choice.mode.counts_back ? 1 : 0)));
    write_symbols(integers, entries.size(), precision);
    dictionaries_.push_back(column);
    next_id_ += values.size();
    std::ranges::copy(entries, values.begin());
    write_stage(values.first(entries.size()), {above.depth + 1, true, above.has_pair});
    return true;
}

/// The numbers are in `numbers_`.
void ColumnWriter::write_printed(const NumberForm& form, const Differences& differences,
                                 std::span<Value> values, StagesAbove above) {
    descriptors_->byte(static_cast<uint8_t>(
        std::holds_alternative<DecimalForm>(form) ? Stage::decimal : Stage::pattern));
    std::visit([this](const auto& known) { known.write(*descriptors_); }, form);
    write_numbers(differences, {numbers_, values.size()}, above.depth);
    size_t others = 0;
    for_each_passed_on(symbols_.bytes().last(values.size()),
                       [&](size_t at) { values[others++] = values[at]; });
    ++above.depth;
    write_stage(values.first(others), above);
}

void ColumnWriter::write_pair(std::span<Value> values, PairCut cut, StagesAbove above) {
    descriptors_->byte(static_cast<uint8_t>(Stage::pair));
    const std::span<Value> firsts = padded_values(firsts_, values.size());
    cut.apply(readable_.data(), values, firsts.data());
    write_stage(firsts, {above.depth + 1, above.has_dictionary, true});
    write_stage(values, {above.depth + 1, above.has_dictionary, true});
}

void ColumnWriter::write_text(std::span<Value> values, unsigned depth) {
    // Lengths are cheaper than newlines if they are all alike, or if the values are long: a newline
    // then takes a leaf from letters that are far more common.
    constexpr size_t long_value = 96;
    size_t total = 0;
    uint32_t differing = 0;
    for (const Value value : values) {
        total += value.length;
        differing |= value.length ^ values[0].length;
    }
    const auto gather = [&](size_t separator_size) {
        uint8_t* const start = text_.room(total + values.size());
        uint8_t* to = start;
        for (const Value& value : values) {
            __builtin_prefetch(readable_.data() + (&value)[prefetch_distance].start);
            if (value.start + value.length + value_padding <= readable_.size()) [[likely]] {
                copy_padded(to, &readable_[value.start], value.length);
            } else {
                copy_bytes(readable_.subspan(value.start, value.length), to);
            }
            to[value.length] = '\n';
            to += value.length + separator_size;
        }
        return Bytes(start, to);
    };
    const KindSet for_text{BlockKind::runs, BlockKind::matches, BlockKind::sorted};
    if (values.size() < 2 * min_stage_values ||
        (differing != 0 && total < long_value * values.size())) {
        if (const Bytes lines = gather(1); count_of('\n', lines) == values.size()) {
            descriptors_->byte(static_cast<uint8_t>(Stage::lines));
            // The lines may be records again, with another delimiter.
            return text_.advance(lines.size(), care_ > Care::quick
                                                   ? for_text | KindSet{BlockKind::columns}
                                                   : for_text);
        }
    }
    descriptors_->byte(static_cast<uint8_t>(Stage::sized_text));
    // Values of one length are records, in which each place may have a tree of its own.
    text_.advance(gather(0).size(),
                  differing == 0 ? for_text | KindSet{BlockKind::planes} : for_text);
    const std::span lengths(numbers_, values.size());
    std::ranges::transform(values, lengths.begin(), &Value::length);
    write_numbers(choose_for(lengths).differences, lengths, depth);
}

/// `numbers` are those in `numbers_`.
void ColumnWriter::write_numbers(const Differences& differences, std::span<uint64_t> numbers,
                                 unsigned depth) {
    differences.write(*descriptors_);
    const uint64_t largest = take_differences(differences, numbers, reference_, integers_);
    // Finer symbols gain little on numbers that vary smoothly, and make deeper trees. But integers
    // below 128 each get a symbol of their own, and need no raw bits.
    const unsigned wanted = numbers.size() >= 4 * kib ? 4 : 3;
    write_symbols(std::span(integers_, numbers.size()), largest,
                  precision_for(largest, largest < 128 ? 6 : wanted));
    if (depth == 0) {
        // These numbers become the reference, and the old one's memory is free for the next.
        numbers_ = std::exchange(reference_, numbers).data();
    }
}

template <class Integer>
void ColumnWriter::write_symbols(std::span<Integer> integers, uint64_t largest,
                                 unsigned precision) {
    descriptors_->byte(static_cast<uint8_t>(precision));
    const size_t most_bits = raw_bit_count_ + integers.size() * raw_width_of(largest, precision);
    raw_bit_count_ = write_integers<Integer>(
        integers, largest, precision, symbols_.room(integers.size()),
        raw_bits_.grow_to(bytes_for_bits(most_bits), raw_bits().size()), raw_bit_count_);
    symbols_.advance(integers.size(), {BlockKind::runs, BlockKind::matches, BlockKind::sorted});
}

} // namespace huff::detail
