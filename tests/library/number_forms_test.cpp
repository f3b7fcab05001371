// Numbers are parsed and printed in batches, which must agree with the plain rules of their form.
#include "support/catch.hpp"
#include "support/data.hpp"
#include "transforms/columns/number_forms.hpp"

#include <string>

using namespace huff::detail;
using huff::test::Random;

namespace {

struct Column {
    void add(const std::string& value) {
        values.push_back({static_cast<uint32_t>(text.size()), static_cast<uint32_t>(value.size())});
        text += value + "7."; // What follows a value must not count as part of it.
    }

    template <class Form>
    [[nodiscard]] std::vector<uint64_t> parsed_by(const Form& form) const {
        const std::string padded = text + std::string(value_padding, '1');
        std::vector<uint64_t> numbers(values.size());
        form.parse(reinterpret_cast<const uint8_t*>(padded.data()), values, numbers.data());
        return numbers;
    }

    [[nodiscard]] std::string at(size_t i) const {
        return text.substr(values[i].start, values[i].length);
    }

    std::string text;
    std::vector<Value> values;
};

template <class Form>
Column printed_by(const Form& form, const std::vector<uint64_t>& numbers) {
    const size_t size = 40 * numbers.size();
    Column column{std::string(size + PrintSpace::padding, ' '), std::vector<Value>(numbers.size())};
    PrintSpace space{reinterpret_cast<uint8_t*>(column.text.data()), 0, size};
    form.print(numbers, space, column.values.data());
    return column;
}

std::string padded_digits(uint64_t number, size_t size) {
    const std::string digits = std::to_string(number);
    return std::string(size - std::min(size, digits.size()), '0') + digits;
}

std::string spelled(const DecimalForm& form, uint64_t number) {
    const bool is_negative = number >> 63 != 0;
    const std::string digits =
        padded_digits(is_negative ? 0 - number : number, form.scale + form.min_whole_digits);
    std::string decimals = digits.substr(digits.size() - form.scale);
    while (decimals.size() > form.min_decimals && decimals.back() == '0') {
        decimals.pop_back();
    }
    return std::string(form.head.size, '$') + (is_negative ? "-" : "") +
           digits.substr(0, digits.size() - form.scale) + (decimals.empty() ? "" : ".") + decimals +
           std::string(form.tail.size, '%');
}

/// Changes, adds or drops one character of each value. Whatever still parses must print the same.
template <class Form>
void check_near_misses(const Form& form, const Column& column, Random& random) {
    constexpr std::string_view characters = "00019.-+e:/$% \xFF";
    Column changed;
    for (size_t i = 0; i < column.values.size(); ++i) {
        std::string value = column.at(i);
        value.replace(random.below(value.size() + 1), random.below(2), random.below(2),
                      characters[random.below(characters.size())]);
        changed.add(value);
    }
    const std::vector<uint64_t> numbers = changed.parsed_by(form);
    for (size_t i = 0; i < numbers.size(); ++i) {
        if (numbers[i] != not_a_number && printed_by(form, {numbers[i]}).at(0) != changed.at(i)) {
            FAIL_CHECK(changed.at(i) << " is taken for a number");
        }
    }
}

} // namespace

TEST_CASE("decimals of every form are parsed and printed by its rules") {
    Random random(1);
    for (int round = 0; round < 400; ++round) {
        DecimalForm form;
        form.scale = random.below(2) * random.below(max_digits);
        form.min_decimals = random.below(form.scale + 1);
        form.min_whole_digits = 1 + random.below(2) * random.below(max_digits - form.scale);
        form.head = round % 3 == 1 ? DecimalForm::Affix{'$', 1} : DecimalForm::Affix{};
        form.tail = round % 4 == 1 ? DecimalForm::Affix{'%' * 0x0101, 2} : DecimalForm::Affix{};
        const size_t most_digits = 1 + random.below(max_digits);
        std::vector<uint64_t> numbers(1 + random.below(3 * number_batch));
        Column column;
        for (uint64_t& number : numbers) {
            const size_t digits = 1 + random.below(most_digits);
            const uint64_t unit = powers_of_ten[random.below(digits)];
            number = random.next() % powers_of_ten[digits] / unit * unit;
            number = random.below(3) == 0 ? 0 - number : number;
            column.add(spelled(form, number));
        }
        CAPTURE(round, column.at(0));
        REQUIRE(column.parsed_by(form) == numbers);
        const Column printed = printed_by(form, numbers);
        for (size_t i = 0; i < numbers.size(); ++i) {
            if (printed.at(i) != column.at(i)) {
                FAIL(printed.at(i) << " is printed for " << column.at(i));
            }
        }
        check_near_misses(form, column, random);
    }
}

TEST_CASE("patterns of every size are parsed and printed digit by digit") {
    Random random(1);
    for (size_t size = 1; size <= PatternForm::max_size; ++size) {
        PatternForm form{.size = size};
        size_t digits = 0;
        for (size_t i = 0; i < size; ++i) {
            const bool is_digit = i == 0 || (digits < max_digits && random.below(size) < 14);
            form.bytes[i] = is_digit ? PatternForm::digit_mark : uint8_t{':'};
            digits += is_digit ? 1 : 0;
        }
        std::vector<uint64_t> numbers(number_batch + size);
        Column column;
        for (uint64_t& number : numbers) {
            number = random.next() % powers_of_ten[digits];
            std::string value = padded_digits(number, digits);
            for (size_t i = 0; i < size; ++i) {
                value.insert(i, form.bytes[i] == ':' ? 1 : 0, ':');
            }
            column.add(value);
        }
        CAPTURE(column.at(0));
        REQUIRE(column.parsed_by(form) == numbers);
        CHECK(printed_by(form, numbers).at(number_batch) == column.at(number_batch));
        check_near_misses(form, column, random);
    }
}
