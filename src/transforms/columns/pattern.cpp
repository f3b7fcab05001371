#include "kernels/newer_instructions.hpp"
#include "transforms/columns/digits.hpp"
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
    const DigitPlaces places(*this);
    // After the exclusive or with `expected`, fixed text must be 0, and digits 0 to 9.
    std::array<uint8_t, max_size> expected{};
    std::array<uint8_t, max_size> is_fixed{};
    std::array<uint8_t, max_size> is_number{};
    for (size_t i = 0; i < size; ++i) {
        expected[i] = bytes[i] == digit_mark ? uint8_t{'0'} : bytes[i];
        (bytes[i] == digit_mark ? is_number : is_fixed)[i] = 0xFF;
    }
    const size_t length = size;
    for (const Value value : values) {
        const uint8_t* const at = text + value.start;
        uint64_t wrong = value.length ^ length;
        for (size_t i = 0; i < length; i += 8) {
            const uint64_t word = load<uint64_t>(at + i) ^ load<uint64_t>(&expected[i]);
            wrong |= (word & load<uint64_t>(&is_fixed[i])) |
                     (non_digits(word) & load<uint64_t>(&is_number[i]));
        }
        uint64_t number = 0;
        for (const uint8_t place : std::span(places.at).first(places.count)) {
            number = 10 * number + (at[place] & 0xFU);
        }
        *numbers++ = wrong == 0 ? number : not_a_number;
    }
}

void PatternForm::print(std::span<const uint64_t> numbers, PrintSpace& space, Value* values) const {
    with_newer_instructions([&, form = *this] { // A copy, which the stores cannot change.
        const DigitPlaces places(form);
        uint8_t* const pool = space.pool;
        constexpr size_t batch_size = PrintSpace::batch_size;
        const uint64_t limit = powers_of_ten[places.count];
        for (size_t done = 0; done < numbers.size(); done += batch_size) {
            const auto batch = piece_at(numbers, done, batch_size);
            const size_t next = space.next;
            std::array<uint32_t, 2 * batch_size> halves;
            for (size_t i = 0; i < batch.size(); ++i) {
                require(batch[i] < limit, "a number has too many digits");
                halves[2 * i] = static_cast<uint32_t>(batch[i] / powers_of_ten[8]);
                halves[2 * i + 1] = static_cast<uint32_t>(batch[i] % powers_of_ten[8]);
                std::memcpy(pool + next + i * form.size, form.bytes.data(), max_size);
                values[done + i] = {static_cast<uint32_t>(next + i * form.size),
                                    static_cast<uint32_t>(form.size)};
            }
            std::array<uint64_t, 2 * batch_size> words;
            split_all_digits(halves.data(), 2 * batch.size(), words.data());
            for (uint64_t& word : std::span(words).first(2 * batch.size())) {
                word += in_each_byte('0');
            }
            // One place is filled in all values at a time, two digits at once where they are
            // neighbours.
            const uint8_t* const digits =
                reinterpret_cast<const uint8_t*>(words.data()) + max_digits - places.count;
            const auto fill = [&]<class Unit>(size_t digit, Unit) {
                uint8_t* to = pool + next + places.at[digit];
                for (size_t i = 0; i < batch.size(); ++i, to += form.size) {
                    store(to, load<Unit>(digits + max_digits * i + digit));
                }
                return sizeof(Unit);
            };
            for (size_t digit = 0; digit < places.count;) {
                const bool is_pair =
                    digit + 1 < places.count && places.at[digit + 1] == places.at[digit] + 1;
                digit += is_pair ? fill(digit, uint16_t{}) : fill(digit, uint8_t{});
            }
            space.advance_to(next + batch.size() * form.size);
        }
    });
}

} // namespace huff::detail
