// Grows a fuzzer's short input into enough records to be cut into columns, or enough machine code
// for the call filter.
#pragma once

#include "fuzz/support.hpp"
#include "support/structured.hpp"

namespace huff::test {

/// Copies of `record`, in which digits and a few letters vary.
inline Data varied_copies(std::size_t size, const std::string& record, Random random) {
    const std::size_t rarity = 1 + random.below(12);
    std::string text;
    while (text.size() < size) {
        for (const char byte : record) {
            if (byte >= '0' && byte <= '9' && random.below(rarity) == 0) {
                text += static_cast<char>('0' + random.below(10));
            } else if (byte >= 'x' && byte <= 'z') {
                text.append(random.below(4), static_cast<char>('a' + random.below(rarity)));
            } else {
                text += byte;
            }
        }
        text += '\n';
    }
    return from_text(text);
}

inline std::string take_text(Choices& choices, std::size_t longest) {
    std::string text;
    for (std::size_t size = choices.take(1) % (longest + 1); size > 0; --size) {
        text += static_cast<char>(choices.take(1));
    }
    return text;
}

inline constexpr std::array generators{json_lines, json_indented, json_minified, xml,
                                       sql_dump,   log_lines,     fastq,         svg_paths,
                                       json_map,   yaml,          utf16_table};
/// The first of the kinds of records that are copies of a line from the fuzzer's input.
inline constexpr std::size_t copied_kind = generators.size() + 3;

inline Data regular_records(Choices& choices) {
    constexpr std::string_view delimiters = ",\t;| :";
    const std::size_t kind = choices.take(1) % (copied_kind + 4);
    const std::size_t extra = choices.take(1);
    // A few inputs are long enough for the planner's second heat.
    const std::size_t size = (extra < 252 ? 12 : 240) * std::size_t{1024} + extra * extra / 2;
    const std::size_t shape = choices.take(1);
    if (kind < generators.size()) {
        return generators[kind](size, shape);
    }
    if (kind < copied_kind - 1) {
        return table(size, shape, delimiters[shape % delimiters.size()]);
    }
    if (kind < copied_kind) {
        return (shape % 2 == 0 ? x86_64_code : arm64_code)(size, Linked{shape % 8 < 6});
    }
    return varied_copies(size, take_text(choices, 255), Random(shape));
}

/// Regular records, in which the rest of the input replaces chosen bytes: in one place, in a few,
/// or everywhere.
inline Data mutated_records(Choices& choices) {
    Data data = regular_records(choices);
    const std::size_t largest = data.size() + 60'000;
    for (int edits = 0; edits < 8 && !choices.rest().empty(); ++edits) {
        const auto target = static_cast<std::byte>(choices.take(1) % 128);
        const std::size_t seed = choices.take(1);
        const std::size_t rarity = std::size_t{1} << seed % 11;
        const Data replacement = from_text(take_text(choices, 23));
        Random random(seed);
        Data edited;
        for (const std::byte byte : data) {
            if (byte == target && edited.size() < largest && random.below(rarity) == 0) {
                edited.insert(edited.end(), replacement.begin(), replacement.end());
            } else {
                edited.push_back(byte);
            }
        }
        data = std::move(edited);
    }
    return data;
}

} // namespace huff::test
