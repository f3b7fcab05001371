#include "reference/stages.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <optional>

namespace huff::reference {
namespace {

enum class Stage { lines, sized_text, dictionary, decimal, pattern, pair };
constexpr std::array stage_names{"lines", "sized-text", "dictionary", "decimal", "pattern", "pair"};

/// Empty where the value is passed on.
using Integers = std::vector<std::optional<std::uint64_t>>;

struct Place {
    unsigned depth = 0;
    bool inside_pair = false;

    [[nodiscard]] Place deeper() const { return {depth + 1, inside_pair}; }
};

Values read_stage(StageInput& in, std::size_t n, Place place);

/// Calls `value` for 0 to `n - 1`. All that a stage gives ends up in the output, so a stage that
/// gives more than there is room for would break the last rule, and can be refused at once.
template <class Value>
Values collect(const StageInput& in, std::size_t n, Value value) {
    Values values;
    std::size_t bytes = 0;
    for (std::size_t i = 0; i < n; ++i) {
        bytes += values.emplace_back(value(i)).size();
        must(bytes <= in.room, "the fields must produce the block's size");
    }
    return values;
}

std::string to_text(View bytes) {
    return {bytes.begin(), bytes.end()};
}

std::string read_string(Reader& in, unsigned longest) {
    const unsigned length = in.u8();
    must(length <= longest, "a head, tail or pattern must not be too long");
    return to_text(in.bytes(length));
}

Integers read_integers(StageInput& in, std::size_t n, bool in_dictionary) {
    const unsigned p = in.descriptors.u8();
    must(p >= 2 && p <= 7, "the precision must be 2 to 7");
    Integers integers;
    for (const unsigned s : in.symbols.bytes(n)) {
        if (s == 255) {
            integers.emplace_back();
            continue;
        }
        const unsigned w = std::max(s >> p, 1U) - 1;
        must(in_dictionary ? w + p <= 15 : w <= 56, "an integer must not have too many raw bits");
        integers.emplace_back((std::uint64_t{s - (w << p)} << w) + in.raw.bits(w));
    }
    return integers;
}

std::uint64_t wrapping_signed(std::uint64_t z) {
    return z % 2 == 0 ? z / 2 : ~(z / 2);
}

Integers read_numbers(StageInput& in, std::size_t n, Place place) {
    const std::uint64_t mode = in.descriptors.varint();
    const std::uint64_t step = in.descriptors.varint();
    const std::uint64_t base = in.descriptors.varint();
    const std::uint64_t d = mode / 2;
    must(d <= 255, "the distance must be at most 255");
    const bool relative = mode % 2 == 1;
    in.used.insert(d > 0 ? "number-distance" : "number-base");
    if (relative) {
        in.used.insert("number-reference");
    }

    Integers given = read_integers(in, n, false);
    std::vector<std::uint64_t> sums;
    std::vector<std::uint64_t> numbers;
    for (std::size_t i = 0; i < n; ++i) {
        sums.push_back(step * wrapping_signed(given[i].value_or(0)) +
                       (d > 0 && i >= d ? sums[i - d] : wrapping_signed(base)));
        numbers.push_back(sums[i] + (relative && i < in.reference.size() ? in.reference[i] : 0));
        if (given[i]) {
            given[i] = numbers[i];
        }
    }
    if (place.depth == 0) {
        in.reference = numbers;
    }
    return given;
}

Values read_passed_on(StageInput& in, const Integers& integers, Place place) {
    const auto count =
        static_cast<std::size_t>(std::ranges::count(integers, Integers::value_type{}));
    return count == 0 ? Values{} : read_stage(in, count, place.deeper());
}

template <class Print>
Values read_printed(StageInput& in, std::size_t n, Place place, Print print) {
    const Integers numbers = read_numbers(in, n, place);
    const Values passed_on = read_passed_on(in, numbers, place);
    if (!passed_on.empty()) {
        in.used.insert("number-passed-on");
    }
    auto next = passed_on.begin();
    return collect(in, n, [&](std::size_t i) {
        const std::optional<std::uint64_t> number = numbers[i];
        return number ? print(*number) : *next++;
    });
}

std::string to_digits(std::uint64_t number, std::size_t count) {
    std::string digits(count, '0');
    for (std::size_t i = count; i > 0; --i, number /= 10) {
        digits[i - 1] = static_cast<char>('0' + number % 10);
    }
    must(number == 0, "a number must fit its digits");
    return digits;
}

Values read_decimals(StageInput& in, std::size_t n, Place place) {
    const std::size_t scale = in.descriptors.u8();
    const std::size_t least_decimals = in.descriptors.u8();
    const std::size_t least_whole = in.descriptors.u8();
    const auto point = static_cast<char>(in.descriptors.u8());
    const std::string head = read_string(in.descriptors, 8);
    const std::string tail = read_string(in.descriptors, 8);
    must(least_decimals <= scale && least_whole >= 1 && least_whole + scale <= 16,
         "a decimal form's digits must be in range");
    return read_printed(in, n, place, [&](std::uint64_t number) {
        const bool negative = number >> 63 == 1;
        const std::string digits = to_digits(negative ? 0 - number : number, 16);
        std::string whole = digits.substr(0, 16 - scale);
        std::string decimals = digits.substr(16 - scale);
        while (whole.size() > least_whole && whole.front() == '0') {
            whole.erase(0, 1);
        }
        while (decimals.size() > least_decimals && decimals.back() == '0') {
            decimals.pop_back();
        }
        return head + (negative ? "-" : "") + whole + (decimals.empty() ? "" : point + decimals) +
               tail;
    });
}

Values read_patterns(StageInput& in, std::size_t n, Place place) {
    const std::string pattern = read_string(in.descriptors, 40);
    const auto k = static_cast<std::size_t>(std::ranges::count(pattern, '\0'));
    must(k <= 16, "a pattern must have at most 16 digits");
    return read_printed(in, n, place, [&](std::uint64_t number) {
        const std::string digits = to_digits(number, k);
        auto next = digits.begin();
        std::string value = pattern;
        for (char& byte : value) {
            byte = byte == '\0' ? *next++ : byte;
        }
        return value;
    });
}

Values read_dictionary(StageInput& in, std::size_t n, Place place) {
    constexpr std::array key_names{"key-none", "key-previous", "key-other"};
    const unsigned mode = in.descriptors.u8();
    const unsigned c = mode / 2;
    must(c < 32 && c <= in.dictionaries.size() + 1, "the other dictionary must exist");
    in.used.insert({key_names[std::min(c, 2U)], mode % 2 == 0 ? "id-by-place" : "id-by-age"});
    const Integers integers = read_integers(in, n, true);

    std::vector<std::size_t> ids;
    const auto& keys = c < 2 ? ids : in.dictionaries[in.dictionaries.size() - (c - 1)];
    std::map<std::size_t, std::size_t> prediction;
    std::size_t known = 0;
    for (const std::optional<std::uint64_t> integer : integers) {
        // For the first value, the place before wraps, and so has no id either.
        const std::size_t at = c == 1 ? ids.size() - 1 : ids.size();
        std::size_t& id = prediction[c > 0 && at < keys.size() ? keys[at] : 0];
        if (!integer) {
            id = known++;
        } else if (*integer > 0) {
            must(mode % 2 == 0 || *integer <= known, "an id must not be negative");
            id = mode % 2 == 0 ? *integer - 1 : known - *integer;
        }
        ids.push_back(id);
    }
    must(known >= 1 && known <= 65'534, "a dictionary must have 1 to 65,534 entries");
    must(std::ranges::max(ids) < known, "an id must be below the number of entries");
    in.dictionaries.push_back(ids);

    const Values entries = read_passed_on(in, integers, place);
    return collect(in, n, [&](std::size_t i) { return entries[ids[i]]; });
}

Values read_lines(StageInput& in, std::size_t n) {
    return collect(in, n, [&](std::size_t) {
        std::string line;
        for (std::uint8_t byte = in.text.u8(); byte != 10; byte = in.text.u8()) {
            line += static_cast<char>(byte);
        }
        return line;
    });
}

Values read_sized_text(StageInput& in, std::size_t n, Place place) {
    const Integers sizes = read_numbers(in, n, place);
    return collect(in, n, [&](std::size_t i) {
        must(sizes[i].has_value(), "sized text must pass nothing on");
        return to_text(in.text.bytes(sizes[i].value_or(0)));
    });
}

Values read_pairs(StageInput& in, std::size_t n, Place place) {
    must(!place.inside_pair, "a pair must not stand in a pair");
    const Values first = read_stage(in, n, {place.depth + 1, true});
    const Values second = read_stage(in, n, {place.depth + 1, true});
    return collect(in, n, [&](std::size_t i) { return first[i] + second[i]; });
}

Values read_stage(StageInput& in, std::size_t n, Place place) {
    must(place.depth <= 5, "a stage's depth must be at most 5");
    if (place.depth == 5) {
        in.used.insert("deepest-stage");
    }
    const unsigned kind = in.descriptors.u8();
    must(kind < stage_names.size(), "the stage's kind is reserved", Fault::newer_format);
    in.used.insert(stage_names[kind]);
    switch (static_cast<Stage>(kind)) {
    case Stage::lines:
        return read_lines(in, n);
    case Stage::sized_text:
        return read_sized_text(in, n, place);
    case Stage::dictionary:
        return read_dictionary(in, n, place);
    case Stage::decimal:
        return read_decimals(in, n, place);
    case Stage::pattern:
        return read_patterns(in, n, place);
    case Stage::pair:
        break;
    }
    return read_pairs(in, n, place);
}

} // namespace

Values read_column(StageInput& in, std::size_t count) {
    Values values = read_stage(in, count, {});
    for (const std::string& value : values) {
        in.room -= value.size();
    }
    return values;
}

} // namespace huff::reference
