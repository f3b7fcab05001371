// Why this is fast: each number has a slot of 8 or 16 digits, with zeros before and after its own.
// Vectors convert whole batches of slots. All that is done for a single number is to copy its two
// parts into or out of its slot, with no branch on its length, sign or point.
#include "kernels/newer_instructions.hpp"
#include "transforms/columns/number_forms.hpp"
#include "transforms/columns/padded_bytes.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

using Affix = DecimalForm::Affix;

constexpr uint64_t low_bytes(size_t count) {
    return count >= 8 ? UINT64_MAX : (uint64_t{1} << 8 * count) - 1;
}

/// The digits of an unsigned decimal, taken apart.
struct Digits {
    bool is_valid;
    size_t whole;    ///< How many stand before the point,
    size_t decimals; ///< and after it.
};

Digits scan_digits(const uint8_t* at, size_t size, uint8_t point) {
    const size_t whole = end_of_digits(at, 0, size);
    if (whole + 1 >= size || at[whole] != point) {
        return {whole == size, whole, 0};
    }
    const size_t decimals = end_of_digits(at, whole + 1, size) - whole - 1;
    return {whole + 1 + decimals == size, whole, decimals};
}

/// The bits from `first` to `last`.
constexpr uint32_t bit_range(size_t first, size_t last) {
    return (2U << last) - (1U << first);
}

/// Parses a batch of values. Any that would not print the same is not_a_number. Meanwhile, the text
/// of as many `upcoming` ones is fetched.
template <bool HasAffixes, bool HasDecimals>
void parse_batch(const DecimalForm form, const uint8_t* text, std::span<const Value> values,
                 const Value* upcoming, uint64_t* numbers) {
    const size_t scale = HasDecimals ? form.scale : 0;
    const size_t most_whole = max_digits - scale;
    // These have a bit for each size that a part may have: with a zero at its outer end, and
    // without. The size of the decimals includes their point.
    const uint32_t padded_wholes = 1U << form.min_whole_digits;
    const uint32_t all_wholes = bit_range(form.min_whole_digits, most_whole);
    const uint32_t padded_tails = form.min_decimals == 0 ? 1 : 2U << form.min_decimals;
    const uint32_t all_tails = padded_tails | (bit_range(form.min_decimals + 1, scale + 1) & ~2U);
    std::array<uint8_t, 2 * max_digits> zeros;
    zeros.fill('0');

    std::array<uint8_t, max_digits*(number_batch + 3)> slots;
    std::array<uint8_t, number_batch> is_negative;
    std::array<uint8_t, number_batch> is_invalid;
    copy_fixed<max_digits>(slots.data(), zeros.data());
    uint8_t* point = &slots[most_whole];
    for (size_t i = 0; i < values.size(); ++i, point += max_digits) {
        __builtin_prefetch(text + upcoming[i].start);
        const uint8_t* at = text + values[i].start;
        size_t size = values[i].length;
        uint32_t is_valid = 1;
        if constexpr (HasAffixes) {
            const size_t affixes = form.head.size + form.tail.size;
            size = std::max(size, affixes) - affixes;
            const uint64_t head = load<uint64_t>(at) & low_bytes(form.head.size);
            const uint64_t tail =
                load<uint64_t>(at + form.head.size + size) & low_bytes(form.tail.size);
            is_valid = ((head ^ form.head.bytes) | (tail ^ form.tail.bytes)) == 0 ? 1 : 0;
            at += form.head.size;
        }
        const size_t sign = is_negative[i] = *at == '-' ? 1 : 0;
        at += sign;
        size = std::min<size_t>(size - sign, max_digits + 2);
        const uint32_t ends = (HasDecimals ? mask_of_byte_16(at, form.point) : 0) | 1U << size;
        const auto whole = HasDecimals ? lowest_bit(ends) : size;
        is_valid &= (*at == '0' ? padded_wholes : all_wholes) >> whole;
        copy_fixed<max_digits>(point - std::min(whole, most_whole), at);
        size_t decimals = 0;
        if constexpr (HasDecimals) {
            const size_t tail = size - whole;
            // An empty value has no last character, and has failed already.
            is_valid &=
                (at[std::max<size_t>(size, 1) - 1] == '0' ? padded_tails : all_tails) >> tail;
            decimals = std::min(std::max<size_t>(tail, 1) - 1, scale);
            copy_fixed<max_digits>(point, at + whole + 1);
        }
        // This also clears the next slot.
        copy_fixed<(HasDecimals ? 2 : 1) * max_digits>(point + decimals, zeros.data());
        is_invalid[i] = static_cast<uint8_t>(is_valid ^ 1);
    }
    std::array<uint32_t, 2 * number_batch> halves;
    parse_all_digits(slots.data(), 2 * values.size(), halves.data());
    for (size_t i = 0; i < values.size(); ++i) {
        const uint32_t sign = is_negative[i];
        const uint32_t is_minus_zero = (halves[2 * i] | halves[2 * i + 1]) == 0 ? sign : 0;
        const uint64_t magnitude =
            join_halves(halves[2 * i] | (is_invalid[i] | is_minus_zero) << 31, halves[2 * i + 1]);
        numbers[i] = (magnitude ^ (0 - uint64_t{sign})) + sign; // That leaves not_a_number alone.
    }
}

/// Copies the digits of a number out of its slot of `Width`, without the zeros that the form omits.
template <size_t Width, bool HasDecimals>
class SlotPrinter {
public:
    explicit SlotPrinter(const DecimalForm& form)
        : scale_(HasDecimals ? form.scale : 0), point_(Width - scale_), point_byte_(form.point),
          has_all_decimals_(form.min_decimals == scale_),
          first_kept_(uint64_t{1} << digit_bits * (point_ - form.min_whole_digits)),
          last_kept_(uint64_t{1} << digit_bits * (point_ + form.min_decimals - 1)) {}

    /// Returns the end of the number.
    uint8_t* print(const uint8_t* slot, uint8_t* to) const {
        const uint64_t word = load<uint64_t>(slot);
        const uint64_t nonzero =
            is_one_word ? word ^ in_each_byte('0') : mask_of_byte_16(slot, '0') ^ 0xFFFF;
        const size_t skipped = lowest_bit(nonzero | first_kept_) / digit_bits;
        is_one_word ? store(to, word >> 8 * skipped) : copy_fixed<Width>(to, slot + skipped);
        to += point_ - skipped;
        if constexpr (HasDecimals) {
            if constexpr (is_one_word) {
                store(to, word >> 8 * point_ << 8 | point_byte_);
            } else {
                *to = point_byte_;
                copy_fixed<Width>(to + 1, slot + point_);
            }
            if (has_all_decimals_) {
                return to + 1 + scale_;
            }
            const auto last =
                static_cast<size_t>(63 - std::countl_zero(nonzero | last_kept_ | 1)) / digit_bits;
            const size_t decimals = last + 1 - point_;
            to += decimals + (decimals > 0 ? 1 : 0);
        }
        return to;
    }

private:
    static constexpr bool is_one_word = Width == sizeof(uint64_t);
    /// How many bits stand for each digit in a mask.
    static constexpr size_t digit_bits = is_one_word ? 8 : 1;

    size_t scale_;
    size_t point_;
    uint8_t point_byte_;
    bool has_all_decimals_;
    // The first and last digits that are printed even if they are 0, as masks.
    uint64_t first_kept_;
    uint64_t last_kept_;
};

/// Prints a batch of numbers from their slots of `Width` digits, and returns their end.
template <size_t Width, bool HasAffixes, bool HasDecimals, bool HasSigns = true>
uint8_t* print_from_slots(const DecimalForm form, std::span<const uint64_t> numbers,
                          const uint8_t* slot, const uint8_t* arena, uint8_t* to, Value* values) {
    const SlotPrinter<Width, HasDecimals> printer(form);
    auto start = static_cast<uint32_t>(to - arena);
    for (size_t i = 0; i < numbers.size(); ++i, slot += Width) {
        if constexpr (HasAffixes) {
            store(to, form.head.bytes);
            to += form.head.size;
        }
        if constexpr (HasSigns) {
            *to = '-';
            to += numbers[i] >> 63;
        }
        to = printer.print(slot, to);
        if constexpr (HasAffixes) {
            store(to, form.tail.bytes);
            to += form.tail.size;
        }
        const auto end = static_cast<uint32_t>(to - arena);
        values[i] = {start, end - start};
        start = end;
    }
    return to;
}

template <bool HasAffixes, bool HasDecimals>
uint8_t* print_batch(const DecimalForm& form, std::span<const uint64_t> numbers,
                     const uint8_t* arena, uint8_t* to, Value* values) {
    const auto magnitude_of = [](uint64_t number) {
        const uint64_t sign = 0 - (number >> 63);
        return (number ^ sign) - sign;
    };
    std::array<uint32_t, 2 * number_batch> halves;
    std::array<uint8_t, max_digits*(number_batch + 1)> slots;
    uint64_t is_long = 0; // The top bit is set by any magnitude of more than eight digits.
    uint64_t all_bits = 0;
    for (size_t i = 0; i < numbers.size(); ++i) {
        const uint64_t magnitude = magnitude_of(numbers[i]);
        all_bits |= numbers[i];
        halves[i] = static_cast<uint32_t>(magnitude);
        is_long |= (powers_of_ten[8] - 1 - magnitude) | magnitude;
    }
    if (is_long >> 63 == 0 && form.scale + form.min_whole_digits <= 8) {
        print_all_digits(halves.data(), numbers.size(), slots.data());
        return all_bits >> 63 != 0 ? print_from_slots<8, HasAffixes, HasDecimals>(
                                         form, numbers, slots.data(), arena, to, values)
                                   : print_from_slots<8, HasAffixes, HasDecimals, false>(
                                         form, numbers, slots.data(), arena, to, values);
    }
    for (size_t i = 0; i < numbers.size(); ++i) {
        const uint64_t magnitude = magnitude_of(numbers[i]);
        require(magnitude < powers_of_ten[max_digits], "a number has too many digits");
        halves[2 * i] = static_cast<uint32_t>(magnitude / powers_of_ten[8]);
        halves[2 * i + 1] = static_cast<uint32_t>(magnitude % powers_of_ten[8]);
    }
    print_all_digits(halves.data(), 2 * numbers.size(), slots.data());
    return print_from_slots<max_digits, HasAffixes, HasDecimals>(form, numbers, slots.data(), arena,
                                                                 to, values);
}

/// Calls `run<HasAffixes, HasDecimals>()`, so that the compiler drops the work for what `form`
/// lacks.
template <class Run>
void with_traits_of(const DecimalForm& form, Run run) {
    const auto call = [&]<bool HasAffixes, bool HasDecimals>() {
        with_newer_instructions([&] { run.template operator()<HasAffixes, HasDecimals>(); });
    };
    if (form.head.size + form.tail.size > 0) {
        form.scale > 0 ? call.template operator()<true, true>()
                       : call.template operator()<true, false>();
    } else {
        form.scale > 0 ? call.template operator()<false, true>()
                       : call.template operator()<false, false>();
    }
}

Affix affix_of(const uint8_t* at, size_t size) {
    return {load<uint64_t>(at) & low_bytes(size), size};
}

/// Finds the affixes and the point of one value.
std::optional<DecimalForm> outline_of(const uint8_t* at, size_t length) {
    const uint8_t* const end = at + length;
    const uint8_t* const limit = at + std::min(length, Affix::max_size + 1);
    const uint8_t* const first = std::find_if(at, limit, is_digit);
    if (first == limit || length > 2 * Affix::max_size + max_digits + 2) {
        return std::nullopt;
    }
    DecimalForm form;
    form.head =
        affix_of(at, static_cast<size_t>(first - at) - (first > at && first[-1] == '-' ? 1 : 0));
    const uint8_t* last = std::find_if_not(first, end, is_digit);
    if (end - last >= 2 && (*last == '.' || *last == ',') && is_digit(last[1])) {
        form.point = *last;
        last = std::find_if_not(last + 1, end, is_digit);
    }
    if (static_cast<size_t>(end - last) > Affix::max_size || std::any_of(last, end, is_digit)) {
        return std::nullopt;
    }
    form.tail = affix_of(last, static_cast<size_t>(end - last));
    return form;
}

/// Each decimal of the scale costs every number over three bits. A value with more decimals is
/// passed on, which costs it about as much as two of them.
size_t cheapest_scale(std::span<const size_t> counts_by_decimals) {
    std::pair<size_t, size_t> best{SIZE_MAX, 0};
    for (size_t scale = 0; scale < counts_by_decimals.size(); ++scale) {
        size_t cost = 0;
        for (size_t decimals = 0; decimals < counts_by_decimals.size(); ++decimals) {
            cost += counts_by_decimals[decimals] * (decimals <= scale ? scale : decimals + 2);
        }
        best = std::min(best, {cost, scale});
    }
    return best.second;
}

} // namespace

std::optional<DecimalForm> DecimalForm::fit(const uint8_t* text, std::span<const Value> sample) {
    // The affixes are taken from the first two numbers in a row that agree on them, so that one odd
    // value cannot mislead.
    constexpr size_t outlines_tried = 12;
    std::optional<DecimalForm> form;
    for (const Value value : piece_at(sample, 0, outlines_tried)) {
        if (const std::optional<DecimalForm> next = outline_of(text + value.start, value.length)) {
            const bool agrees = form && next->head.bytes == form->head.bytes &&
                                next->tail.bytes == form->tail.bytes;
            form = next;
            if (agrees) {
                break;
            }
        }
    }
    if (!form) {
        return std::nullopt;
    }

    std::array<size_t, max_digits> by_decimals{};
    size_t padded_decimals = 0; // The most that any value with a trailing zero has.
    size_t widest = 1;
    for (const auto [start, length] : sample) {
        if (length <= form->head.size + form->tail.size) {
            continue;
        }
        const uint8_t* const end = text + start + length - form->tail.size;
        const uint8_t* at = text + start + form->head.size;
        at += *at == '-' ? 1 : 0;
        Digits digits = scan_digits(at, static_cast<size_t>(end - at), form->point);
        if (!digits.is_valid && at + digits.whole < end && at[digits.whole] == ',') {
            form->point = ',';
            digits = scan_digits(at, static_cast<size_t>(end - at), form->point);
        }
        if (digits.is_valid && digits.whole > 0 && digits.whole + digits.decimals <= max_digits) {
            ++by_decimals[digits.decimals];
            padded_decimals =
                end[-1] == '0' ? std::max(padded_decimals, digits.decimals) : padded_decimals;
            form->min_whole_digits = *at == '0' ? std::max(form->min_whole_digits, digits.whole)
                                                : form->min_whole_digits;
            widest = std::max(widest, digits.whole);
        }
    }
    form->scale =
        cheapest_scale(std::span(by_decimals).first(std::min(max_digits - widest + 1, max_digits)));
    form->min_decimals = std::min(form->scale, padded_decimals);
    return form;
}

DecimalForm DecimalForm::read(ByteReader& in) {
    DecimalForm form;
    form.scale = in.byte();
    form.min_decimals = in.byte();
    form.min_whole_digits = in.byte();
    form.point = in.byte();
    require(form.min_decimals <= form.scale && form.min_whole_digits >= 1 &&
                form.min_whole_digits + form.scale <= max_digits,
            "a decimal form is not valid");
    for (Affix* const affix : {&form.head, &form.tail}) {
        affix->size = in.byte();
        require(affix->size <= Affix::max_size, "a decimal form is not valid");
        copy_bytes(in.take(affix->size), reinterpret_cast<uint8_t*>(&affix->bytes));
    }
    return form;
}

void DecimalForm::write(ByteWriter& out) const {
    for (const size_t number : {scale, min_decimals, min_whole_digits, size_t{point}}) {
        out.byte(static_cast<uint8_t>(number));
    }
    for (const Affix& affix : {head, tail}) {
        out.byte(static_cast<uint8_t>(affix.size));
        out.bytes({reinterpret_cast<const uint8_t*>(&affix.bytes), affix.size});
    }
}

void DecimalForm::parse(const uint8_t* text, std::span<const Value> values,
                        uint64_t* numbers) const {
    with_traits_of(*this, [&]<bool HasAffixes, bool HasDecimals>() {
        for (size_t done = 0; done < values.size(); done += number_batch) {
            const auto batch = piece_at(values, done, number_batch);
            const size_t ahead = std::min(done + number_batch / 2, values.size() - batch.size());
            parse_batch<HasAffixes, HasDecimals>(*this, text, batch, &values[ahead],
                                                 numbers + done);
        }
    });
}

void DecimalForm::print(std::span<const uint64_t> numbers, PrintSpace& space, Value* values) const {
    with_traits_of(*this, [&]<bool HasAffixes, bool HasDecimals>() {
        for (size_t done = 0; done < numbers.size(); done += number_batch) {
            const uint8_t* const end = print_batch<HasAffixes, HasDecimals>(
                *this, piece_at(numbers, done, number_batch), space.arena, space.arena + space.next,
                values + done);
            space.advance_to(static_cast<size_t>(end - space.arena));
        }
    });
}

} // namespace huff::detail
