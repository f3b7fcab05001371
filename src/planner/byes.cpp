#include "planner/byes.hpp"

#include "base/scatter.hpp"
#include "transforms/columns/cutters/glance.hpp"

#include <algorithm>
#include <utility>

namespace huff::detail {
namespace {

/// Whether a long string from near the start of `data` occurs again. It is entered at each of 512
/// shifts, so the rest needs only one probe in 512 bytes. The scan for repeats would tell more, but
/// takes far longer on records, where nearly every anchor is a hit. It is not inlined, so that its
/// table is off the stack while the planner recurses.
[[gnu::noinline]] bool has_long_repeats(Bytes data) {
    constexpr size_t stretch_size = 512;
    // Ordinary records repeat a few KiB now and then, which does not tip the balance.
    const size_t repeat_size = std::clamp(data.size() / 16, kib, 32 * kib);
    const size_t first = data.size() / 64;
    std::array<uint16_t, 4 * stretch_size> places{};
    const auto place_of = [&](size_t at) -> uint16_t& {
        // Records share their keys, so the words are spread out to take in some values.
        constexpr size_t word_distance = 19;
        uint64_t key = 0;
        for (size_t i = 0; i < 4; ++i) {
            key = std::rotl(key, 13) ^ load<uint64_t>(&data[at + word_distance * i]);
        }
        return places[scatter(key, places.size())];
    };
    if (data.size() < 4 * repeat_size) {
        return false;
    }
    for (uint16_t i = 0; i < stretch_size; ++i) {
        place_of(first + i) = i;
    }
    for (size_t at = first + repeat_size; at + repeat_size <= data.size(); at += stretch_size) {
        if (std::memcmp(&data[at], &data[first + place_of(at)], repeat_size) == 0) {
            return true;
        }
    }
    return false;
}

bool has_lines_of_one_length(Bytes data) {
    constexpr size_t lines_tried = 64;
    constexpr size_t longest_line = 256;
    const Bytes text = piece_at(data, data.size() / 2, (lines_tried + 1) * longest_line);
    const size_t first = line_end(text, 0);
    const size_t length = line_end(text, first + 1) - first;
    size_t lines = 1;
    while (first + lines * length < text.size() && text[first + lines * length] == '\n') {
        ++lines;
    }
    return lines >= lines_tried;
}

} // namespace

// It is not inlined, so that its table is off the stack while the planner recurses.
[[gnu::noinline]] bool is_mostly_repeats(Bytes data) {
    constexpr size_t probes = 512;
    constexpr size_t string_size = 192;
    const size_t step = std::max(data.size() / probes, 2 * string_size);
    std::array<uint16_t, 4 * probes> checks{};
    size_t tried = 0;
    size_t repeats = 0;
    for (size_t at = 0; at + 2 * step <= data.size(); at += step, ++tried) {
        const uint8_t* const line = &data[line_end(data.first(at + step), at)];
        uint64_t hash = 0;
        for (size_t i = 0; i < string_size; i += 2 * sizeof hash) {
            hash = (std::rotl(hash, 29) ^ load<uint64_t>(line + i) ^
                    std::rotl(load<uint64_t>(line + i + sizeof hash), 17)) *
                   hash_multiplier;
        }
        const auto check = static_cast<uint16_t>(hash >> 32 | 1);
        repeats += std::exchange(checks[scatter(hash, checks.size())], check) == check ? 1U : 0U;
    }
    // The probes are so few that they miss the first occurrence of many lines that do repeat.
    return 4 * repeats > tried;
}

bool deserves_bye(Bytes data) {
    return has_lines_of_one_length(data) || has_long_repeats(data);
}

} // namespace huff::detail
