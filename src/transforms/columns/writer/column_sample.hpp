// A few values of a column, which show what stages are worth trying on it.
#pragma once

#include "transforms/columns/number_forms.hpp"

#include <variant>

namespace huff::detail {

using NumberForm = std::variant<DecimalForm, PatternForm>;

void parse_numbers(const NumberForm& form, const uint8_t* text, std::span<const Value> values,
                   uint64_t* numbers);

/// Where each value of a column is cut, to make a pair.
struct PairCut {
    enum class Place { after_leading_number, before_trailing_digits };

    Place place;
    size_t digits; ///< The most decimals that the first part, or digits that the second, may have.

    /// The size of the first part.
    [[nodiscard]] size_t in(const uint8_t* at, size_t length) const;
    /// Writes the first part of each value to `firsts`, and leaves the second in its place.
    void apply(const uint8_t* text, std::span<Value> values, Value* firsts) const;
};

class ColumnSample {
public:
    /// There are at least two values.
    ColumnSample(const uint8_t* text, std::span<const Value> values);

    /// Whether so many of the values are equal that no other stage can gain much on a dictionary.
    [[nodiscard]] bool is_monotonous() const;

    struct Fit {
        NumberForm form;
        size_t share; ///< Of the values that have it, in 256ths.

        [[nodiscard]] bool is_majority() const { return share >= 256 / 2; }
    };
    /// The form that the most values have, unless that is under a quarter of them.
    [[nodiscard]] std::optional<Fit> fit_form() const;

    /// Whether the numbers seldom repeat, but lie close to their neighbours. A dictionary would
    /// then take long to build, and lose.
    [[nodiscard]] bool is_series(const NumberForm& form) const;

    /// The number of decimals after which the values should be cut into a pair, if they should.
    /// That suits numbers with an exponent, numbers too long for one stage, and doubles printed in
    /// full, such as 43.420273000000009, whose last digits are rounding errors of a few hundred
    /// kinds.
    [[nodiscard]] std::optional<size_t> decimals_to_cut_at() const;

    /// A cut that parts numbers from the text beside them, as in `A9528` or `12 High Street`.
    [[nodiscard]] std::optional<PairCut> cut_beside_number() const;

private:
    /// It has one value in this many, within the two limits. A log has hundreds of short columns,
    /// which would otherwise take longer to sample than to code.
    static constexpr size_t values_per_sampled = 32;
    static constexpr size_t min_size = 16;
    static constexpr size_t capacity = 40;

    [[nodiscard]] std::span<const Value> sample() const { return {values_.data(), size_}; }

    const uint8_t* text_;
    size_t size_;
    std::array<Value, capacity> values_;
    std::array<Value, capacity> followers_; // The value after each.
};

} // namespace huff::detail
