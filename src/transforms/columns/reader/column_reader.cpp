#include "transforms/columns/reader/column_reader.hpp"

#include "kernels/newer_instructions.hpp"
#include "transforms/columns/cutters/marks.hpp"
#include "transforms/columns/integers.hpp"
#include "transforms/columns/padded_bytes.hpp"

#include <utility>

namespace huff::detail {
namespace {

constexpr const char* text_runs_out = "the text of a column runs out";

} // namespace

ColumnReader::ColumnReader(ColumnSources& sources, size_t longest, Buffer<>& scratch)
    : in_(sources), longest_(longest) {
    const auto [integers, numbers, values, ids, predictions] = carve(
        scratch, longest * sizeof(uint64_t), longest * sizeof(uint64_t),
        max_stage_depth * longest * sizeof(Value), sources.symbols.rest().size() * sizeof(uint16_t),
        (std::min(longest, max_dictionary_size) + 1) * sizeof(uint16_t));
    integers_ = elements_of<uint64_t>(integers);
    reference_ = {elements_of<uint64_t>(numbers), 0};
    spare_values_ = elements_of<Value>(values);
    next_id_ = elements_of<uint16_t>(ids);
    predictions_ = elements_of<uint16_t>(predictions);
}

void ColumnReader::finish() const {
    require(in_.descriptors.rest().empty() && in_.symbols.rest().empty() &&
                text_position_ == in_.text_size && bit_position_ == in_.raw_bit_count,
            "the columns of a block do not use all of it");
}

Stage ColumnReader::read_stage(std::span<Value> values, unsigned depth) {
    require(depth < max_stage_depth, "a column has too many stages");
    const auto stage = static_cast<Stage>(in_.descriptors.byte());
    switch (stage) {
    case Stage::lines:
        read_lines(values);
        break;
    case Stage::sized_text:
        read_sized_text(values, depth);
        break;
    case Stage::dictionary:
        read_dictionary(values, depth);
        break;
    case Stage::decimal:
        read_printed<DecimalForm>(values, depth);
        break;
    case Stage::pattern:
        read_printed<PatternForm>(values, depth);
        break;
    case Stage::pair:
        read_pair(values, depth);
        break;
    default:
        fail_newer("column stage", static_cast<unsigned>(stage));
    }
    return stage;
}

template <class Integer>
Bytes ColumnReader::read_symbols(size_t count, Integer* integers) {
    const unsigned precision = in_.descriptors.byte();
    require(precision >= min_precision && precision <= max_precision,
            "a precision is out of range");
    const Bytes symbols = in_.symbols.take(count);
    bit_position_ =
        read_integers(symbols, precision, in_.raw_bits, in_.raw_bit_count, bit_position_, integers);
    return symbols;
}

/// The result is valid until the next stage is read.
std::span<const uint64_t> ColumnReader::read_numbers(size_t count, unsigned depth, Bytes& symbols) {
    const Differences differences = Differences::read(in_.descriptors);
    symbols = read_symbols(count, integers_);
    const std::span numbers(integers_, count);
    differences.undo(numbers, reference_);
    if (depth == 0) {
        // These numbers become the reference, and the old one's memory is free for the next.
        integers_ = std::exchange(reference_, numbers).data();
    }
    return numbers;
}

std::span<const Value> ColumnReader::read_passed_on(size_t count, unsigned depth) {
    const std::span values(spare_values_ + depth * longest_, count);
    if (count > 0) {
        read_stage(values, depth + 1);
    }
    return values;
}

void ColumnReader::read_lines(std::span<Value> values) {
    constexpr size_t piece_size = 512;
    constexpr size_t group = 4;
    static constexpr ByteSet newline("\n");
    with_newer_instructions([&] {
        std::array<uint64_t, piece_size / 64> words;
        std::array<uint32_t, piece_size + group> ends;
        auto start = static_cast<uint32_t>(text_position_);
        for (size_t at = start; !values.empty(); at += piece_size) {
            require(at < in_.text_size, text_runs_out);
            const size_t size = std::min(piece_size, in_.text_size - at);
            kernels().mark_members(in_.space.arena + at, size, newline, words.data());
            uint32_t* last = ends.data();
            for (size_t word = 0; 64 * word < size; ++word) {
                last = list_marks<group>(words[word], at + 64 * word, last);
            }
            const size_t count = std::min(values.size(), static_cast<size_t>(last - ends.data()));
            for (size_t i = 0; i < count; ++i) {
                values[i] = {start, ends[i] - start};
                start = ends[i] + 1;
            }
            values = values.subspan(count);
        }
        text_position_ = start;
    });
}

void ColumnReader::read_sized_text(std::span<Value> values, unsigned depth) {
    Bytes symbols;
    const std::span<const uint64_t> lengths = read_numbers(values.size(), depth, symbols);
    require(count_of(passed_on_symbol, symbols) == 0, "a length is missing");
    for (size_t i = 0; i < values.size(); ++i) {
        require(lengths[i] <= in_.text_size - text_position_, text_runs_out);
        values[i] = {static_cast<uint32_t>(text_position_), static_cast<uint32_t>(lengths[i])};
        text_position_ += static_cast<size_t>(lengths[i]);
    }
}

void ColumnReader::read_dictionary(std::span<Value> values, unsigned depth) {
    const unsigned mode_byte = in_.descriptors.byte();
    const DictionaryMode mode{mode_byte / 2, mode_byte % 2 != 0};
    require(mode.context < DictionaryMode::context_count &&
                mode.context < DictionaryMode::other_dictionary + dictionaries_.size(),
            "a dictionary has no such context");
    const std::span ids(next_id_, values.size());
    const Bytes symbols = read_symbols(values.size(), next_id_);
    next_id_ += values.size();
    const size_t size = count_of(passed_on_symbol, symbols);
    require(size >= 1 && size <= max_dictionary_size, "a dictionary has a size out of range");
    with_newer_instructions([&] { find_ids(mode, symbols, size, ids); });
    dictionaries_.push_back({ids, size});

    const Value* const entries = read_passed_on(size, depth).data();
    if (size == 1) {
        return void(std::ranges::fill(values, entries[0]));
    }
#pragma GCC unroll 4
    for (size_t i = 0; i < ids.size(); ++i) {
        values[i] = entries[ids[i]];
    }
}

/// Turns the integers in `ids` into entry numbers. Each step is a loop of its own, since most
/// columns need only the steps that vectorise.
inline void ColumnReader::find_ids(DictionaryMode mode, Bytes symbols, size_t size,
                                   std::span<uint16_t> ids) {
    constexpr uint16_t as_predicted = UINT16_MAX;
    uint16_t highest = 0;
    if (mode.counts_back) {
        // How many entries are known before each value is a running sum. That of bytes takes a few
        // vector steps, and cannot wrap within a batch.
        constexpr size_t batch_size = 224;
        std::array<uint8_t, batch_size + 1> added;
        uint16_t known = 0;
        for (size_t done = 0; done < ids.size(); done += batch_size) {
            const Bytes batch = piece_at(symbols, done, batch_size);
            uint16_t* __restrict const out = &ids[done];
            added[0] = 0;
            for (size_t i = 0; i < batch.size(); ++i) {
                added[i + 1] = batch[i] == passed_on_symbol ? 1 : 0;
            }
            kernels().undo_byte_delta(&added[1], batch.size());
            for (size_t i = 0; i < batch.size(); ++i) {
                const auto before = static_cast<uint16_t>(known + added[i]);
                highest |= out[i] > before ? as_predicted : 0;
                out[i] =
                    static_cast<uint16_t>((before - out[i]) | (batch[i] == 0 ? as_predicted : 0));
            }
            known = static_cast<uint16_t>(known + added[batch.size()]);
        }
    } else {
        for (uint16_t& id : ids) {
            highest = std::max(highest, id--);
        }
        uint16_t next_new = 0;
        for_each_passed_on(symbols, [&](size_t at) { ids[at] = next_new++; });
    }
    require(highest <= size, "a value is not in its dictionary");
    if (std::memchr(symbols.data(), 0, symbols.size()) == nullptr) {
        return;
    }

    const auto resolve = [](uint16_t& id, uint16_t& predicted) {
        // This is `id == as_predicted ? predicted : id`. As all bits of as_predicted are set, it
        // needs only two operations after the last result is known.
        id = predicted =
            static_cast<uint16_t>(id & (predicted | (id == as_predicted ? 0 : UINT16_MAX)));
    };
    uint16_t previous = 0;
    uint16_t* const predictions = predictions_;
    if (mode.context == DictionaryMode::no_context) {
#pragma GCC unroll 4
        for (uint16_t& id : ids) {
            resolve(id, previous);
        }
    } else if (mode.context == DictionaryMode::previous_value) {
        std::fill_n(predictions, size, 0);
#pragma GCC unroll 4
        for (uint16_t& id : ids) {
            resolve(id, predictions[previous]);
            previous = id;
        }
    } else {
        const Dictionary other = dictionaries_[dictionaries_.size() + 1 - mode.context];
        std::fill_n(predictions, other.size, 0);
        const size_t shared = std::min(ids.size(), other.ids.size());
#pragma GCC unroll 4
        for (size_t i = 0; i < shared; ++i) {
            resolve(ids[i], predictions[other.ids[i]]);
        }
        for (uint16_t& id : ids.subspan(shared)) {
            resolve(id, predictions[0]);
        }
    }
}

template <class Form>
void ColumnReader::read_printed(std::span<Value> values, unsigned depth) {
    const Form form = Form::read(in_.descriptors);
    Bytes symbols;
    const std::span<const uint64_t> numbers = read_numbers(values.size(), depth, symbols);
    const size_t other_count = count_of(passed_on_symbol, symbols);
    if (other_count == 0) {
        return form.print(numbers, in_.space, values.data());
    }
    // The stage's own values are printed at the end of the list, and then spread out among the
    // others. If those are few, whole stretches between them are moved at once.
    constexpr size_t min_stretch = 12;
    const size_t own_count = values.size() - other_count;
    const bool has_stretches = own_count >= min_stretch * other_count;
    const auto for_each_stretch = [&](auto move) {
        size_t taken = 0;
        size_t start = 0;
        for_each_passed_on(symbols,
                           [&](size_t end) { move(std::exchange(start, end + 1), end, taken++); });
        move(start, values.size(), taken);
    };
    uint64_t* const own_numbers = integers_;
    if (has_stretches) {
        for_each_stretch([&](size_t start, size_t end, size_t taken) {
            std::memmove(own_numbers + start - taken, numbers.data() + start,
                         (end - start) * sizeof(uint64_t));
        });
    } else {
        for (size_t i = 0, kept = 0; i < numbers.size(); ++i) {
            own_numbers[kept] = numbers[i];
            kept += symbols[i] != passed_on_symbol ? 1U : 0U;
        }
    }
    Value* const own_values = values.data() + other_count;
    form.print({own_numbers, own_count}, in_.space, own_values);
    const Value* const others = read_passed_on(other_count, depth).data();
    if (has_stretches) {
        return for_each_stretch([&](size_t start, size_t end, size_t taken) {
            if (taken < other_count) {
                std::memmove(&values[start], own_values + start - taken,
                             (end - start) * sizeof(Value));
                values[end] = others[taken];
            }
        });
    }
    for (size_t i = 0, taken = 0; taken < other_count; ++i) {
        const size_t is_other = symbols[i] == passed_on_symbol ? 1 : 0;
        const std::array<const Value*, 2> sources{own_values + i - taken, others + taken};
        values[i] = *sources[is_other];
        taken += is_other;
    }
}

void ColumnReader::read_pair(std::span<Value> values, unsigned depth) {
    require(!std::exchange(is_in_pair_, true), "a pair is inside another");
    read_stage(values, depth + 1);
    const std::span<const Value> seconds = read_passed_on(values.size(), depth);
    is_in_pair_ = false;
    uint8_t* const arena = in_.space.arena;
    const size_t end = in_.space.end;
    size_t next = in_.space.next;
    for (size_t i = 0; i < values.size(); ++i) {
        const Value first = values[i];
        const Value second = seconds[i];
        const size_t length = size_t{first.length} + second.length;
        require(length <= end - next, "the values of a block are longer than it is");
        if (constexpr size_t step = 16; (first.length | second.length) < step) [[likely]] {
            copy_fixed<step>(arena + next, arena + first.start);
            copy_fixed<step>(arena + next + first.length, arena + second.start);
        } else {
            copy_padded(arena + next, arena + first.start, first.length);
            copy_padded(arena + next + first.length, arena + second.start, second.length);
        }
        values[i] = {static_cast<uint32_t>(next), static_cast<uint32_t>(length)};
        next += length;
    }
    in_.space.next = next;
}

} // namespace huff::detail
