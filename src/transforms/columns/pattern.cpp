#include "kernels/newer_instructions.hpp"
#include "transforms/columns/number_forms.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

struct DigitPlaces {
    explicit DigitPlaces(const PatternForm& form) {
        for (size_t i = 0; i < form.size; ++i) {
            at[count] = static_cast<uint8_t>(i);
            count += form.bytes[i] == PatternForm::digit_mark ? 1U : 0U;
        }
    }

    std::array<uint8_t, PatternForm::max_size + 1> at{};
    size_t count = 0;
};

/// Digits that are neighbours in a pattern, and so are copied together.
struct DigitRuns {
    struct Run {
        uint8_t place; ///< In the pattern.
        uint8_t digit; ///< In a slot of max_digits.
        uint8_t size;  ///< 1, 2 or 4.
    };

    explicit DigitRuns(const PatternForm& form) {
        const DigitPlaces places(form);
        digits = places.count;
        for (size_t i = 0; i < digits; i += runs[count++].size) {
            const auto reaches = [&](size_t size) {
                return i + size <= digits && places.at[i + size - 1] == places.at[i] + size - 1;
            };
            runs[count] = {places.at[i], static_cast<uint8_t>(max_digits - digits + i),
                           static_cast<uint8_t>(reaches(4)   ? 4
                                                : reaches(2) ? 2
                                                             : 1)};
        }
    }

    /// Calls `copy(place, digit, unit)` for each, with a unit of the run's size.
    template <class Copy>
    void for_each(Copy copy) const {
        for (const auto [place, digit, size] : std::span(runs).first(count)) {
            size == 4   ? copy(place, digit, uint32_t{})
            : size == 2 ? copy(place, digit, uint16_t{})
                        : copy(place, digit, uint8_t{});
        }
    }

    std::array<Run, max_digits> runs{};
    size_t count = 0;
    size_t digits;
};

/// `value` with a mark for each digit; empty if it is too long, or holds the mark itself.
PatternForm shape_of(const uint8_t* text, Value value) {
    const Bytes bytes(text + value.start, value.length);
    PatternForm shape;
    if (bytes.size() <= PatternForm::max_size &&
        std::ranges::count(bytes, PatternForm::digit_mark) == 0) {
        shape.size = bytes.size();
        std::ranges::replace_copy_if(bytes, shape.bytes.begin(), is_digit, PatternForm::digit_mark);
    }
    return shape;
}

} // namespace

std::optional<PatternForm> PatternForm::fit(const uint8_t* text, std::span<const Value> sample) {
    // Boyer and Moore's vote finds the shape of the majority, if there is one.
    constexpr size_t voters = 9;
    PatternForm form;
    const uint8_t* example = nullptr;
    size_t lead = 0;
    for (const Value value : piece_at(sample, 0, voters)) {
        const PatternForm shape = shape_of(text, value);
        if (lead == 0) {
            form = shape;
            example = text + value.start;
        }
        lead = shape.bytes == form.bytes && shape.size == form.size ? lead + 1 : lead - 1;
    }
    const DigitPlaces places(form);
    if (places.count == 0) {
        return std::nullopt;
    }
    // Where there are too many digits, some become fixed text: first those at the end that do not
    // vary, such as a time zone's, and then the leading ones, which vary least.
    size_t first = 0;
    size_t last = places.count;
    const auto varies = [&](size_t place) {
        return std::ranges::any_of(sample, [&](Value value) {
            return value.length == form.size && text[value.start + place] != example[place];
        });
    };
    while (last - first > max_digits) {
        const size_t place = varies(places.at[last - 1]) ? places.at[first++] : places.at[--last];
        form.bytes[place] = example[place];
    }
    return form;
}

PatternForm PatternForm::read(ByteReader& in) {
    PatternForm form;
    form.size = in.byte();
    require(form.size <= max_size, "a pattern is not valid");
    copy_bytes(in.take(form.size), form.bytes.data());
    require(DigitPlaces(form).count <= max_digits, "a pattern is not valid");
    return form;
}

void PatternForm::write(ByteWriter& out) const {
    out.byte(static_cast<uint8_t>(size));
    out.bytes({bytes.data(), size});
}

void PatternForm::parse(const uint8_t* text, std::span<const Value> values,
                        uint64_t* numbers) const {
    with_newer_instructions([&, form = *this] { // A copy, which the stores cannot change.
        const DigitRuns runs(form);
        std::array<uint8_t, 48> pattern{};
        static_assert(max_size <= pattern.size());
        std::ranges::copy(form.bytes, pattern.begin());
        uint64_t is_fixed = 0;
        for (size_t i = 0; i < form.size; ++i) {
            is_fixed |= uint64_t{form.bytes[i] != digit_mark} << i;
        }
        std::array<uint8_t, max_digits * number_batch> slots;
        std::fill_n(slots.begin(), max_digits * std::min(values.size(), number_batch), '0');
        for (size_t done = 0; done < values.size(); done += number_batch) {
            const auto batch = piece_at(values, done, number_batch);
            runs.for_each([&]<class Unit>(size_t place, size_t digit, Unit) {
                const size_t count = batch.size();
#pragma GCC unroll 4
                for (size_t i = 0; i < count; ++i) {
                    store(&slots[max_digits * i + digit],
                          load<Unit>(text + place + batch[i].start));
                }
            });
            std::array<uint32_t, 2 * number_batch> halves;
            parse_all_digits(slots.data(), 2 * batch.size(), halves.data());
            for (size_t i = 0; i < batch.size(); ++i) {
                const uint8_t* const at = text + batch[i].start;
                uint64_t equal = mask_equal_32(at, pattern.data());
                if (form.size > 32) {
                    equal |= uint64_t{mask_equal_16(at + 32, &pattern[32])} << 32;
                }
                const uint64_t wrong = (is_fixed & ~equal) | (batch[i].length ^ form.size);
                halves[2 * i] |= wrong != 0 ? 1U << 31 : 0;
            }
            for (size_t i = 0; i < batch.size(); ++i) {
                numbers[done + i] = join_halves(halves[2 * i], halves[2 * i + 1]);
            }
        }
    });
}

void PatternForm::print(std::span<const uint64_t> numbers, PrintSpace& space, Value* values) const {
    with_newer_instructions([&, form = *this] { // A copy, which the stores cannot change.
        const DigitRuns runs(form);
        uint8_t* const arena = space.arena;
        const uint64_t limit = powers_of_ten[runs.digits];
        for (size_t done = 0; done < numbers.size(); done += number_batch) {
            const auto batch = piece_at(numbers, done, number_batch);
            const size_t next = space.next;
            std::array<uint32_t, 2 * number_batch> halves;
            for (size_t i = 0; i < batch.size(); ++i) {
                require(batch[i] < limit, "a number has too many digits");
                halves[2 * i] = static_cast<uint32_t>(batch[i] / powers_of_ten[8]);
                halves[2 * i + 1] = static_cast<uint32_t>(batch[i] % powers_of_ten[8]);
                std::memcpy(arena + next + i * form.size, form.bytes.data(), max_size);
                values[done + i] = {static_cast<uint32_t>(next + i * form.size),
                                    static_cast<uint32_t>(form.size)};
            }
            std::array<uint8_t, max_digits * number_batch> slots;
            print_all_digits(halves.data(), 2 * batch.size(), slots.data());
            runs.for_each([&]<class Unit>(size_t place, size_t digit, Unit) {
                uint8_t* to = arena + next + place;
                const size_t count = batch.size();
#pragma GCC unroll 4
                for (size_t i = 0; i < count; ++i, to += form.size) {
                    store(to, load<Unit>(&slots[max_digits * i + digit]));
                }
            });
            space.advance_to(next + batch.size() * form.size);
        }
    });
}

} // namespace huff::detail
