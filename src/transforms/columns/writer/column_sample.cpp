#include "transforms/columns/writer/column_sample.hpp"

#include "base/scatter.hpp"
#include "kernels/newer_instructions.hpp"
#include "transforms/columns/digits.hpp"
#include "transforms/columns/padded_bytes.hpp"
#include "transforms/integer_code.hpp"

#include <algorithm>
#include <string_view>

namespace huff::detail {
namespace {

/// How much of a value is a sign, digits, and a point with up to `decimals` more.
inline size_t leading_number_size(const uint8_t* at, size_t length, size_t decimals) {
    const size_t whole = end_of_digits(at, at[0] == '-' ? 1 : 0, length);
    if (whole + 1 >= length || at[whole] != '.') {
        return whole;
    }
    return end_of_digits(at, whole + 1, std::min(length, whole + 1 + decimals));
}

} // namespace

void parse_numbers(const NumberForm& form, const uint8_t* text, std::span<const Value> values,
                   uint64_t* numbers) {
    std::visit([&](const auto& known) { known.parse(text, values, numbers); }, form);
}

inline size_t PairCut::in(const uint8_t* at, size_t length) const {
    if (place == Place::after_leading_number) {
        return leading_number_size(at, length, digits);
    }
    size_t size = length;
    while (size > 0 && length - size < digits && is_digit(at[size - 1])) {
        --size;
    }
    return size;
}

void PairCut::apply(const uint8_t* text, std::span<Value> values, Value* firsts) const {
    with_newer_instructions([=, *this] {
        for (size_t i = 0; i < values.size(); ++i) {
            __builtin_prefetch(text + values.data()[i + prefetch_distance].start);
            const auto [start, length] = values[i];
            const auto size = static_cast<uint32_t>(in(text + start, length));
            firsts[i] = {start, size};
            values[i] = {start + size, length - size};
        }
    });
}

ColumnSample::ColumnSample(const uint8_t* text, std::span<const Value> values)
    : text_(text), size_(std::min(values.size() - 1, std::clamp(values.size() / values_per_sampled,
                                                                min_size, capacity))) {
    for (size_t i = 0; i < size_; ++i) {
        const size_t row = size_ + 1 == values.size() ? i : scatter(i, values.size() - 1);
        values_[i] = values[row];
        followers_[i] = values[row + 1];
    }
}

bool ColumnSample::is_monotonous() const {
    size_t equal = 0;
    for (size_t i = 1; i < size_; ++i) {
        equal += are_equal(text_, values_[i - 1], values_[i]) ? 1U : 0U;
    }
    return 4 * equal >= size_;
}

std::optional<ColumnSample::Fit> ColumnSample::fit_form() const {
    constexpr size_t min_share = 256 / 4;
    std::optional<Fit> best;
    const auto consider = [&](const auto& form) {
        std::array<uint64_t, capacity> numbers;
        form.parse(text_, sample(), numbers.data());
        const auto others =
            static_cast<size_t>(std::count(numbers.data(), numbers.data() + size_, not_a_number));
        if (const size_t share = 256 * (size_ - others) / size_;
            share >= min_share && (!best || share > best->share)) {
            best = {form, share};
        }
    };
    if (const auto decimal = DecimalForm::fit(text_, sample())) {
        consider(*decimal);
    }
    if (!best || !best->is_majority()) {
        if (const auto pattern = PatternForm::fit(text_, sample())) {
            consider(*pattern);
        }
    }
    return best;
}

bool ColumnSample::is_series(const NumberForm& form) const {
    std::array<uint64_t, capacity> numbers;
    std::array<uint64_t, capacity> next_numbers;
    parse_numbers(form, text_, sample(), numbers.data());
    parse_numbers(form, text_, {followers_.data(), size_}, next_numbers.data());
    size_t bits = 0;
    for (size_t i = 0; i < size_; ++i) {
        // A value that is no number gives a width of about 64, which counts as 20.
        bits += std::min<size_t>(
            static_cast<size_t>(std::bit_width(zigzag(next_numbers[i] - numbers[i]))), 20);
    }
    std::sort(numbers.data(), numbers.data() + size_);
    const auto different =
        static_cast<size_t>(std::unique(numbers.data(), numbers.data() + size_) - numbers.data());
    // With at most one repeat in the sample, a dictionary would have several hundred entries, and
    // take nine bits or more for each value. The differences must take no more.
    return different + 1 >= size_ && bits <= 9 * size_;
}

std::optional<size_t> ColumnSample::decimals_to_cut_at() const {
    constexpr size_t usual_decimals = 8;
    constexpr size_t noise_run_size = 5; // So many zeros or nines in a row are no chance.
    std::array<size_t, max_digits> noise_starts{};
    size_t too_long = 0;
    for (const auto [start, length] : sample()) {
        if (length <= usual_decimals) {
            continue;
        }
        const uint8_t* const at = text_ + start;
        const size_t whole = leading_number_size(at, length, 0);
        const size_t size = leading_number_size(at, length, 2 * max_digits);
        if (whole < 2 || size <= whole || at[whole - 1] != '.') {
            continue;
        }
        const std::string_view decimals(reinterpret_cast<const char*>(at + whole), size - whole);
        const size_t noise = std::min(decimals.find("00000"), decimals.find("99999"));
        if (noise < max_digits && noise + noise_run_size < decimals.size() &&
            decimals.size() > usual_decimals + 2) {
            ++noise_starts[noise];
        }
        too_long += size > max_digits + 1 || (size < length && (at[size] | 0x20) == 'e') ? 1U : 0U;
    }
    const auto commonest = std::ranges::max_element(noise_starts);
    if (4 * *commonest >= size_) {
        return std::max<size_t>(1, static_cast<size_t>(commonest - noise_starts.begin()));
    }
    return 4 * too_long >= size_ ? std::optional(usual_decimals) : std::nullopt;
}

std::optional<PairCut> ColumnSample::cut_beside_number() const {
    // A number that is too long for one stage keeps so many digits in its second part.
    constexpr size_t low_digits = 12;
    // Numbers are near each other if they differ in no more than so many last digits.
    constexpr size_t changing_digits = 3;
    size_t named = 0;
    size_t too_long = 0;
    size_t leading = 0;
    std::array<Bytes, capacity> names;
    for (size_t i = 0; i < size_; ++i) {
        const auto [start, length] = values_[i];
        const uint8_t* const at = text_ + start;
        const size_t name_size =
            PairCut{PairCut::Place::before_trailing_digits, SIZE_MAX}.in(at, length);
        names[i] = {at, name_size};
        if (name_size > 0 && name_size < length) {
            // A hash ends in digits by chance, but its start does not come again.
            const auto is_same = [&](Bytes name) { return std::ranges::equal(name, names[i]); };
            const bool is_name =
                at[name_size - 1] == ' ' || std::any_of(&names[0], &names[i], is_same);
            // A number that jumps about is often repeated in other columns, where matches find it.
            const Value next = followers_[i];
            const size_t digits = length - name_size;
            const bool is_near_next =
                next.length == length && are_equal(at + name_size, text_ + next.start + name_size,
                                                   digits - std::min(digits, changing_digits));
            named += is_name && is_near_next ? 1U : 0U;
        }
        too_long += length - name_size > max_digits ? 1U : 0U;
        const size_t number = leading_number_size(at, length, max_digits);
        leading += number > 0 && number < length && at[number] == ' ' ? 1U : 0U;
    }
    if (2 * too_long > size_) {
        return PairCut{PairCut::Place::before_trailing_digits, low_digits};
    }
    if (2 * named >= size_) {
        return PairCut{PairCut::Place::before_trailing_digits, max_digits};
    }
    if (4 * leading >= 3 * size_) {
        return PairCut{PairCut::Place::after_leading_number, max_digits};
    }
    return std::nullopt;
}

} // namespace huff::detail
