// Integers as symbols for a tree and raw bits, and the differences that make them small.
#pragma once

#include "base/byte_reader.hpp"
#include "base/byte_writer.hpp"
#include "block/cost.hpp"
#include "kernels/equal_bytes.hpp"
#include "transforms/integer_code.hpp"

#include <algorithm>

namespace huff::detail {

/// In a list of integers or of symbols, these stand for a value that the stage passes on.
template <class Integer>
inline constexpr Integer passed_on = static_cast<Integer>(UINT64_MAX);
inline constexpr uint8_t passed_on_symbol = 255;

inline constexpr unsigned min_precision = 2;
inline constexpr unsigned max_precision = 7;

/// Calls `visit` with the place of each value that is passed on.
template <class Visit>
void for_each_passed_on(Bytes symbols, Visit visit) {
    constexpr size_t step = 64;
    size_t at = 0;
    for (; at + step <= symbols.size(); at += step) {
        const uint64_t high = mask_of_byte_32(&symbols[at + step / 2], passed_on_symbol);
        for (uint64_t bits = high << step / 2 | mask_of_byte_32(&symbols[at], passed_on_symbol);
             bits != 0; bits &= bits - 1) {
            visit(at + lowest_bit(bits));
        }
    }
    for (; at < symbols.size(); ++at) {
        if (symbols[at] == passed_on_symbol) {
            visit(at);
        }
    }
}

/// The highest precision, up to `wanted`, at which `largest` has a symbol.
unsigned precision_for(uint64_t largest, unsigned wanted);

/// Writes a symbol for each integer, and appends the raw bits at `position` in the padded string
/// `bits`. Returns the new position. No integer has more bits than `largest`. `Integer` is uint16_t
/// or uint64_t.
template <class Integer>
size_t write_integers(std::span<const Integer> integers, uint64_t largest, unsigned precision,
                      uint8_t* symbols, uint8_t* bits, size_t position);

/// The reverse of that, but a value that is passed on gives 0. `bits` is `bit_count` long.
template <class Integer>
size_t read_integers(Bytes symbols, unsigned precision, const uint8_t* bits, size_t bit_count,
                     size_t position, Integer* integers);

/// Adds up what a sample of integers would take.
class IntegerCost {
public:
    explicit IntegerCost(unsigned precision) : precision_(precision) {}

    template <class Integer>
    void add(Integer integer) {
        const bool is_coded = integer != passed_on<Integer>;
        const size_t symbol =
            std::min<size_t>(symbol_of(integer, precision_), passed_on_symbol - 1);
        ++symbols_[is_coded ? symbol : passed_on_symbol];
        raw_bits_ += is_coded ? raw_width_of(integer, precision_) : 0;
    }

    /// For `count` integers like those that were added.
    [[nodiscard]] Bits scaled_to(size_t count) const;

private:
    unsigned precision_;
    Histogram symbols_{};
    Bits raw_bits_ = 0;
};

/// How the numbers of a stage follow from its integers:
///
///     steps[i] = unzigzag(integers[i]) + steps[i - distance]
///     numbers[i] = base + step * steps[i] + (is_relative ? reference[i] : 0)
///
/// The reference is the numbers of the last column whose first stage had any. All arithmetic wraps.
struct Differences {
    static constexpr uint64_t max_distance = 255;

    uint64_t base = 0;
    uint64_t step = 1;
    size_t distance = 0; ///< 0 if no earlier number is added.
    bool is_relative = false;

    void write(ByteWriter& out) const;
    static Differences read(ByteReader& in);

    /// Turns integers into numbers, in place.
    void undo(std::span<uint64_t> integers, std::span<const uint64_t> reference) const;
};

} // namespace huff::detail
