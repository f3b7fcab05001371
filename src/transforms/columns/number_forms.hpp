// The two ways in which a column writes its numbers. A value is taken as a number only if printing
// that number gives the same bytes back, so `+1`, `-0` or `1e5` is passed on to a later stage.
#pragma once

#include "base/byte_reader.hpp"
#include "base/byte_writer.hpp"
#include "transforms/columns/digits.hpp"
#include "transforms/columns/format.hpp"

#include <array>
#include <optional>

namespace huff::detail {

/// What parse() gives for a value that does not have the form. No number is as large.
inline constexpr uint64_t not_a_number = uint64_t{1} << 63;

/// The number from the two results of parse_all_digits() for its 16 digits, or not_a_number.
constexpr uint64_t join_halves(uint32_t high, uint32_t low) {
    const uint64_t is_wrong = 0 - uint64_t{(high | low) >> 31};
    return ((uint64_t{high} * 100'000'000 + low) & ~is_wrong) | (not_a_number & is_wrong);
}

/// Where numbers are printed.
struct PrintSpace {
    /// The end is checked after each batch, so there is room for one past it. A number takes up to
    /// 40 bytes, and its stores overshoot.
    static constexpr size_t padding = 48 * number_batch;

    uint8_t* arena; ///< Values count from here.
    size_t next;
    size_t end;

    void advance_to(size_t position) {
        require(position <= end, "the values of a block are longer than it is");
        next = position;
    }
};

/// Numbers such as `-12.5`, `007` or `"$1.50"`. The number is the value times 10^scale.
struct DecimalForm {
    /// Fixed text before or after the digits.
    struct Affix {
        static constexpr size_t max_size = 8;
        uint64_t bytes = 0;
        size_t size = 0;
    };

    size_t scale = 0;
    size_t min_decimals = 0; ///< Trailing zeros beyond these are left out.
    size_t min_whole_digits = 1;
    uint8_t point = '.';
    Affix head;
    Affix tail;

    /// The form that most of `sample` may have, if any.
    static std::optional<DecimalForm> fit(const uint8_t* text, std::span<const Value> sample);
    static DecimalForm read(ByteReader& in);
    void write(ByteWriter& out) const;

    void parse(const uint8_t* text, std::span<const Value> values, uint64_t* numbers) const;
    void print(std::span<const uint64_t> numbers, PrintSpace& space, Value* values) const;
};

/// Dates, times and codes: fixed text with digits at fixed places, such as `####-##-## ##:##`.
/// Together the digits are the number.
struct PatternForm {
    static constexpr size_t max_size = 40;
    static constexpr uint8_t digit_mark = 0;

    std::array<uint8_t, max_size> bytes{};
    size_t size = 0;

    static std::optional<PatternForm> fit(const uint8_t* text, std::span<const Value> sample);
    static PatternForm read(ByteReader& in);
    void write(ByteWriter& out) const;

    void parse(const uint8_t* text, std::span<const Value> values, uint64_t* numbers) const;
    void print(std::span<const uint64_t> numbers, PrintSpace& space, Value* values) const;
};

} // namespace huff::detail
