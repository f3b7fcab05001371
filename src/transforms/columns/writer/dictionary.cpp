#include "transforms/columns/writer/dictionary.hpp"

#include "base/scatter.hpp"
#include "kernels/newer_instructions.hpp"
#include "transforms/columns/integers.hpp"
#include "transforms/columns/padded_bytes.hpp"

#include <algorithm>
#include <utility>

namespace huff::detail {
namespace {

/// Values up to these lengths are their own keys, in one word or in two.
constexpr size_t max_word_length = 7;
constexpr size_t max_short_length = 15;
/// After so many collisions a value counts as new. That costs size, but no input can be slow.
constexpr size_t max_probes = 8;

/// For each length, a mask over that many bytes.
constexpr auto length_masks = [] {
    std::array<std::array<uint8_t, max_short_length + 1>, max_short_length + 1> masks{};
    for (size_t length = 0; length <= max_short_length; ++length) {
        std::fill_n(masks[length].begin(), length, 0xFF);
    }
    return masks;
}();

/// Comparing with the value before spares the lookup, but only pays where it mostly succeeds.
bool has_runs(const uint8_t* text, std::span<const Value> values) {
    constexpr size_t pairs_tried = 16;
    size_t alike = 0;
    for (size_t i = 0; i < pairs_tried && values.size() > 1; ++i) {
        const size_t row = scatter(i, values.size() - 1);
        alike += are_equal(text, values[row], values[row + 1]) ? 1U : 0U;
    }
    return alike >= (values[0].length > 2 * max_short_length ? pairs_tried / 2 : pairs_tried - 2);
}

} // namespace

template <size_t MaxLength>
inline DictionaryBuilder::Key DictionaryBuilder::key_of(const uint8_t* at, size_t length) {
    if constexpr (MaxLength <= max_word_length) {
        // The marker above the bytes tells their number.
        const uint64_t marker = uint64_t{1} << 8 * length;
        return {(load<uint64_t>(at) & (marker - 1)) | marker, 0};
    }
    if (MaxLength <= max_short_length || length <= max_short_length) {
        const uint8_t* const mask = length_masks[length].data();
        return {load<uint64_t>(at) & load<uint64_t>(mask),
                (load<uint64_t>(at + 8) & load<uint64_t>(mask + 8)) | uint64_t{length} << 56};
    }
    // Long steps spare most values the misprediction at the end of a loop. They may overlap.
    uint64_t hash = 0;
    const size_t last = length - 16;
    for (size_t done = 0; done < length; done += 64) {
#pragma GCC unroll 4
        for (size_t i = done; i < done + 64; i += 16) {
            const uint8_t* const words = at + std::min(i, last);
            hash = std::rotl(hash, 23) + load<uint64_t>(words) * hash_multiplier +
                   load<uint64_t>(words + 8);
        }
    }
    return {hash, length | uint64_t{0xFF} << 56};
}

std::span<const Value> DictionaryBuilder::build(const uint8_t* text, std::span<const Value> values,
                                                size_t trial_count, size_t min_repeats,
                                                uint16_t* ids) {
    const size_t most = std::min(values.size(), max_dictionary_size);
    const auto index_bits = static_cast<unsigned>(std::bit_width(most)) + 1;
    // A slot holds an entry's number plus 1. Key 0 equals no other, and stands for an empty slot.
    const std::span<uint16_t> slots = slots_.get((size_t{1} << index_bits) + max_probes);
    std::ranges::fill(slots, 0);
    Key* const keys = keys_.get(most + 1).data();
    keys[0] = {UINT64_MAX, UINT64_MAX};
    Value* const entries = entries_.get(most).data();
    uint32_t* const first_rows = first_rows_ = row_space_.get(most).data();

    const auto add_all = [=]<size_t MaxLength>(bool has_runs) -> std::span<const Value> {
        const size_t shift = 64 - index_bits;
        size_t count = 0;
        for (size_t i = 0; i < values.size(); ++i) {
            const Value value = values[i];
            __builtin_prefetch(text + values.data()[i + prefetch_distance].start);
            if (MaxLength > max_short_length && has_runs && i > 0 &&
                are_equal(text, value, values[i - 1])) {
                ids[i] = ids[i - 1];
                continue;
            }
            const Key key = key_of<MaxLength>(text + value.start, value.length);
            const uint64_t mix = MaxLength <= max_word_length
                                     ? key.low
                                     : key.low + (key.low >> 29) + key.high * hash_multiplier;
            uint16_t* slot = &slots[static_cast<size_t>(mix * hash_multiplier >> shift)];
            size_t number = *slot;
            for (size_t probes = 1;; ++probes, number = *++slot) {
                const Key& known = keys[number];
                if (known.low == key.low &&
                    (MaxLength <= max_word_length || known.high == key.high) &&
                    (MaxLength <= max_short_length || value.length <= max_short_length ||
                     are_equal(text + value.start, text + entries[number - 1].start, value.length)))
                    [[likely]] {
                    break;
                }
                if (number == 0 || probes == max_probes) {
                    if (count == most ||
                        (i >= trial_count && 256 * (i - count) < min_repeats * i)) {
                        return {};
                    }
                    entries[count] = value;
                    first_rows[count] = static_cast<uint32_t>(i);
                    number = ++count;
                    keys[number] = key;
                    *slot = static_cast<uint16_t>(number);
                    break;
                }
            }
            ids[i] = static_cast<uint16_t>(number - 1);
        }
        return {entries, count};
    };
    return with_newer_instructions([=] {
        uint32_t longest = 0; // Or more.
        for (size_t done = 0; done < values.size() && longest <= max_short_length; done += 256) {
            uint64_t all_bits = 0;
            for (const Value& value : piece_at(values, done, 256)) {
                all_bits |= load<uint64_t>(reinterpret_cast<const uint8_t*>(&value));
            }
            longest |= std::bit_cast<Value>(all_bits).length;
        }
        return longest <= max_word_length ? add_all.template operator()<max_word_length>(false)
               : longest <= max_short_length
                   ? add_all.template operator()<max_short_length>(false)
                   : add_all.template operator()<SIZE_MAX>(has_runs(text, values));
    });
}

unsigned dictionary_precision(EntryIds column) {
    // Each further bit of precision doubles the tree, which a short column cannot pay for.
    const auto affordable = static_cast<unsigned>(std::bit_width(column.ids.size() / 16));
    return precision_for(column.entry_count, std::clamp(affordable, 3U, max_precision));
}

/// Calls `use(i, is_as_predicted)` for the first `count` values.
template <class Use>
void DictionaryCoder::for_each_prediction(EntryIds column, unsigned context,
                                          std::span<const EntryIds> earlier, size_t count,
                                          Use use) {
    const uint16_t* const ids = column.ids.data();
    if (context == DictionaryMode::no_context) {
        for (size_t i = 1; i < count; ++i) {
            use(i, ids[i] == ids[i - 1]);
        }
        return;
    }
    const bool is_own = context == DictionaryMode::previous_value;
    const EntryIds other = is_own ? column : earlier[earlier.size() + 1 - context];
    uint16_t* const predictions = predictions_.get(other.entry_count).data();
    std::fill_n(predictions, other.entry_count, 0);
    const size_t lag = is_own ? 1 : 0;
    const uint16_t* const contexts = other.ids.data();
    const size_t shared = std::min(count, other.ids.size() + lag);
#pragma GCC unroll 4
    for (size_t i = lag; i < shared; ++i) {
        const uint16_t id = ids[i];
        use(i, std::exchange(predictions[contexts[i - lag]], id) == id);
    }
    for (size_t i = shared; i < count; ++i) {
        use(i, std::exchange(predictions[0], ids[i]) == ids[i]);
    }
}

DictionaryCoder::Choice DictionaryCoder::choose(EntryIds column, std::span<const EntryIds> earlier,
                                                size_t reach, size_t sample_size) {
    if (column.entry_count == 1) {
        return {};
    }
    const size_t count = column.ids.size();
    const std::span<uint16_t> sample = sample_.get(std::min(count, sample_size));
    // At first a context has seen too little to predict anything.
    const size_t warm_up = sample.size() < count ? sample.size() / 2 : 0;

    unsigned best_context = DictionaryMode::no_context;
    size_t fewest_misses = sample.size() - warm_up;
    const auto try_context = [&](unsigned context) {
        size_t misses = 0;
        for_each_prediction(column, context, earlier, sample.size(), [&](size_t i, bool is_hit) {
            misses += (is_hit ? 0U : 1U) & (i >= warm_up ? 1U : 0U);
        });
        if (misses + misses / 32 < fewest_misses) {
            fewest_misses = misses;
            best_context = context;
        }
    };
    try_context(DictionaryMode::no_context);
    try_context(DictionaryMode::previous_value);
    const size_t contexts = std::min<size_t>(earlier.size(), DictionaryMode::context_count -
                                                                 DictionaryMode::other_dictionary);
    for (unsigned back = 0; back < contexts && reach > 0; ++back) {
        // Only a column with as many rows can be a context. One more or less may be a record that
        // the edge of the block has cut.
        const EntryIds& other = earlier[earlier.size() - 1 - back];
        if (other.entry_count > 1 && other.ids.size() + 1 >= count &&
            other.ids.size() <= count + 1) {
            try_context(DictionaryMode::other_dictionary + back);
            --reach;
        }
    }

    const unsigned precision = dictionary_precision(column);
    Choice best;
    Bits best_cost = INT64_MAX;
    const auto consider = [&](Choice choice) {
        make_integers(column, choice, earlier, sample);
        IntegerCost cost(precision);
        for (const uint16_t integer : sample.subspan(warm_up)) {
            cost.add(integer);
        }
        // Predictions take time, and hide repeats of several values from matches.
        if (const Bits bits = cost.scaled_to(count); bits + bits / 16 < best_cost) {
            best = choice;
            best_cost = bits;
        }
    };
    consider({});
    consider({{best_context}, true});
    if (column.entry_count > 32) {
        consider({{best.mode.context, true}, best.predicts});
    }
    return best;
}

void DictionaryCoder::make_integers(EntryIds column, Choice choice,
                                    std::span<const EntryIds> earlier,
                                    std::span<uint16_t> integers) {
    with_newer_instructions([=, this] {
        const uint16_t* const ids = column.ids.data();
        uint16_t* __restrict const out = integers.data();
        if (choice.mode.counts_back) {
            size_t known = 0;
            for (size_t i = 0; i < integers.size(); ++i) {
                out[i] = static_cast<uint16_t>(known - ids[i]);
                known = std::max<size_t>(known, ids[i] + 1U);
            }
        } else {
            for (size_t i = 0; i < integers.size(); ++i) {
                out[i] = static_cast<uint16_t>(ids[i] + 1);
            }
        }
        if (choice.predicts) {
            for_each_prediction(column, choice.mode.context, earlier, integers.size(),
                                [out](size_t i, bool is_hit) {
                                    out[i] &= static_cast<uint16_t>((is_hit ? 1 : 0) - 1);
                                });
        }
        for (size_t entry = 0;
             entry < column.entry_count && column.first_rows[entry] < integers.size(); ++entry) {
            out[column.first_rows[entry]] = passed_on<uint16_t>;
        }
    });
}

} // namespace huff::detail
