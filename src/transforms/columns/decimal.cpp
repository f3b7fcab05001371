// Why this is fast: most numbers have at most eight characters, and those are parsed and printed
// inside one word, with no branch on their length, sign or point.
#include "kernels/newer_instructions.hpp"
#include "transforms/columns/digits.hpp"
#include "transforms/columns/number_forms.hpp"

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
    uint64_t number; ///< All of them as one.
};

/// `size` is 1 to 8.
[[gnu::always_inline]] inline Digits scan_short(const uint8_t* at, size_t size, uint8_t point) {
    const uint64_t word = load<uint64_t>(at) ^ in_each_byte('0');
    const size_t whole = first_marked_byte(non_digits(word));
    const size_t before = std::min(whole, size);
    const bool has_point = before < size;
    const size_t count = size - (has_point ? 1 : 0);
    // The point is squeezed out, and the digits are moved to the top.
    const uint64_t kept = ~(~uint64_t{0} << 4 * before << 4 * before);
    const uint64_t digits = ((word & kept) | (word >> 8 & ~kept)) << (64 - 8 * count) % 64;
    const bool is_valid =
        (non_digits(digits) == 0) & ((before == size) | ((at[before] == point) & (count > before)));
    return {is_valid, before, count - before, join_digits(digits)};
}

/// Appends the digits at `at` to `number`, and returns how many there were: at most `most` and 16.
[[gnu::always_inline]] inline size_t scan_run(const uint8_t* at, size_t most, uint64_t& number) {
    const auto scan_word = [&number](const uint8_t* from, size_t limit) {
        const uint64_t word = load<uint64_t>(from) ^ in_each_byte('0');
        const size_t count = std::min(first_marked_byte(non_digits(word)), limit);
        number = number * powers_of_ten[count] +
                 join_digits(word << (32 - 4 * count) << (32 - 4 * count));
        return count;
    };
    const size_t count = scan_word(at, most);
    return count < 8 ? count : count + scan_word(at + 8, most - 8);
}

[[gnu::always_inline]] inline Digits scan_long(const uint8_t* at, size_t size, uint8_t point) {
    uint64_t number = 0;
    const size_t whole = scan_run(at, size, number);
    if (whole + 1 >= size || at[whole] != point) {
        return {whole == size, whole, 0, number};
    }
    const size_t decimals = scan_run(at + whole + 1, size - whole - 1, number);
    return {whole + 1 + decimals == size, whole, decimals, number};
}

[[gnu::always_inline]] inline uint64_t parse_one(const DecimalForm& form, const uint8_t* at,
                                                 size_t length) {
    if (length <= form.head.size + form.tail.size) {
        return not_a_number;
    }
    const uint8_t* const end = at + length - form.tail.size;
    const bool has_head = (load<uint64_t>(at) & low_bytes(form.head.size)) == form.head.bytes;
    const bool has_tail = (load<uint64_t>(end) & low_bytes(form.tail.size)) == form.tail.bytes;
    const bool has_affixes = has_head & has_tail;
    at += form.head.size;
    const bool is_negative = *at == '-';
    at += is_negative ? 1 : 0;
    const auto size = static_cast<size_t>(end - at);
    const Digits digits =
        size - 1 < 8 ? scan_short(at, size, form.point) : scan_long(at, size, form.point);
    const bool prints_alike =
        has_affixes & digits.is_valid & (digits.whole + form.scale <= max_digits) &
        ((digits.whole == form.min_whole_digits) |
         ((digits.whole > form.min_whole_digits) & (*at != '0'))) &
        ((digits.decimals == form.min_decimals) |
         ((digits.decimals > form.min_decimals) & (end[-1] != '0'))) &
        (digits.decimals <= form.scale) & !(is_negative & (digits.number == 0));
    const uint64_t magnitude =
        digits.number * powers_of_ten[(form.scale - digits.decimals) % max_digits];
    const uint64_t sign = 0 - uint64_t{is_negative};
    const uint64_t kept = 0 - uint64_t{prints_alike};
    return (((magnitude ^ sign) - sign) & kept) | (not_a_number & ~kept);
}

/// Up to 16 digits, from 0 to 9.
struct DigitWords {
    uint64_t high;
    uint64_t low;
};

/// Prints a number's digits and point, and returns their end. It may overwrite 16 bytes more. The
/// point, if any, lies within the low word.
template <bool HasHigh, bool HasDecimals>
[[gnu::always_inline]] inline uint8_t* print_words(const DecimalForm& form, DigitWords digits,
                                                   uint8_t* to) {
    const size_t scale = HasDecimals ? form.scale : 0;
    size_t skipped = std::min(first_marked_byte(digits.low), 8 - scale - form.min_whole_digits);
    if constexpr (HasHigh) {
        const size_t high_skipped = first_marked_byte(digits.high);
        store(to, (digits.high + in_each_byte('0')) >> 8 * high_skipped % 64);
        to += 8 - high_skipped;
        skipped = digits.high == 0 ? skipped : 0;
    }
    const uint64_t characters = digits.low + in_each_byte('0');
    store(to, characters >> 8 * skipped);
    to += 8 - scale - skipped;
    if constexpr (HasDecimals) {
        store(to, characters >> 8 * (8 - scale) << 8 | form.point);
        const size_t zeros = static_cast<size_t>(std::countl_zero(digits.low)) / 8;
        const size_t decimals = scale - std::min(zeros, scale - form.min_decimals);
        to += decimals + (decimals > 0 ? 1 : 0);
    }
    return to;
}

/// The same for any form, a character at a time.
uint8_t* print_slowly(const DecimalForm& form, DigitWords words, uint8_t* to) {
    const auto digits = std::bit_cast<std::array<uint8_t, max_digits>>(words);
    const size_t point = max_digits - form.scale;
    size_t first = 0;
    while (first + form.min_whole_digits < point && digits[first] == 0) {
        ++first;
    }
    size_t last = max_digits;
    while (last > point + form.min_decimals && digits[last - 1] == 0) {
        --last;
    }
    for (size_t i = first; i < last; ++i) {
        *to = form.point;
        to += i == point ? 1 : 0;
        *to++ = static_cast<uint8_t>(digits[i] + '0');
    }
    return to;
}

/// A batch of numbers, taken apart by loops that vectorise.
struct SplitNumbers {
    static constexpr size_t capacity = PrintSpace::batch_size;

    explicit SplitNumbers(std::span<const uint64_t> numbers) {
        std::array<uint32_t, capacity> parts;
        for (size_t i = 0; i < numbers.size(); ++i) {
            const uint64_t sign = 0 - (numbers[i] >> 63);
            low[i] = (numbers[i] ^ sign) - sign;
            parts[i] = static_cast<uint32_t>(low[i]);
            // The top bit is set by any magnitude of more than eight digits.
            has_high |= (powers_of_ten[8] - 1 - low[i]) | low[i];
        }
        has_high >>= 63;
        if (has_high != 0) {
            std::array<uint32_t, capacity> high_parts;
            for (size_t i = 0; i < numbers.size(); ++i) {
                require(low[i] < powers_of_ten[max_digits], "a number has too many digits");
                high_parts[i] = static_cast<uint32_t>(low[i] / powers_of_ten[8]);
                parts[i] = static_cast<uint32_t>(low[i] % powers_of_ten[8]);
            }
            split_all_digits(high_parts.data(), numbers.size(), high.data());
        }
        split_all_digits(parts.data(), numbers.size(), low.data());
    }

    uint64_t has_high = 0;
    std::array<uint64_t, capacity> high;
    std::array<uint64_t, capacity> low;
};

template <bool HasAffixes, class PrintDigits>
[[gnu::always_inline]] inline uint8_t*
print_batch(const DecimalForm& form, std::span<const uint64_t> numbers, const uint8_t* pool,
            uint8_t* to, Value* values, PrintDigits print_digits) {
    for (size_t i = 0; i < numbers.size(); ++i) {
        uint8_t* const start = to;
        if constexpr (HasAffixes) {
            store(to, form.head.bytes);
            to += form.head.size;
        }
        *to = '-';
        to = print_digits(i, to + (numbers[i] >> 63));
        if constexpr (HasAffixes) {
            store(to, form.tail.bytes);
            to += form.tail.size;
        }
        values[i] = {static_cast<uint32_t>(start - pool), static_cast<uint32_t>(to - start)};
    }
    return to;
}

template <bool HasAffixes, bool HasDecimals>
void print_all(const DecimalForm form, std::span<const uint64_t> numbers, PrintSpace& space,
               Value* values) {
    uint8_t* const pool = space.pool;
    uint8_t* to = pool + space.next;
    for (size_t done = 0; done < numbers.size(); done += SplitNumbers::capacity) {
        const auto batch = piece_at(numbers, done, SplitNumbers::capacity);
        const SplitNumbers split(batch);
        const auto print = [&](auto print_digits) {
            to = print_batch<HasAffixes>(form, batch, pool, to, values + done, print_digits);
        };
        if (form.scale + form.min_whole_digits > 8) {
            print([&](size_t i, uint8_t* at) {
                return print_slowly(form, {split.has_high != 0 ? split.high[i] : 0, split.low[i]},
                                    at);
            });
        } else if (split.has_high != 0) {
            print([&](size_t i, uint8_t* at) {
                return print_words<true, HasDecimals>(form, {split.high[i], split.low[i]}, at);
            });
        } else {
            print([&](size_t i, uint8_t* at) {
                return print_words<false, HasDecimals>(form, {0, split.low[i]}, at);
            });
        }
        space.advance_to(static_cast<size_t>(to - pool));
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
        Digits digits = scan_long(at, static_cast<size_t>(end - at), form->point);
        if (!digits.is_valid && at + digits.whole < end && at[digits.whole] == ',') {
            form->point = ',';
            digits = scan_long(at, static_cast<size_t>(end - at), form->point);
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
    const auto parse_all = [=](const DecimalForm form) { // A copy, which the stores cannot change.
        uint64_t* next = numbers;
        for (const Value value : values) {
            *next++ = parse_one(form, text + value.start, value.length);
        }
    };
    // The compiler drops the work for whatever it can see that a form lacks.
    with_newer_instructions([&] {
        if (head.size + tail.size > 0) {
            parse_all(*this);
        } else if (scale > 0) {
            parse_all({scale, min_decimals, min_whole_digits, point, {}, {}});
        } else {
            parse_all({0, 0, min_whole_digits, point, {}, {}});
        }
    });
}

void DecimalForm::print(std::span<const uint64_t> numbers, PrintSpace& space, Value* values) const {
    with_newer_instructions([&] {
        if (head.size + tail.size > 0) {
            scale > 0 ? print_all<true, true>(*this, numbers, space, values)
                      : print_all<true, false>(*this, numbers, space, values);
        } else {
            scale > 0 ? print_all<false, true>(*this, numbers, space, values)
                      : print_all<false, false>(*this, numbers, space, values);
        }
    });
}

} // namespace huff::detail
