// Short samples cannot show what matches gain from copies of whole pages, so those are looked for.
#pragma once

#include "base/scatter.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>

namespace huff::detail {

/// Whether a stretch near the start of `data` occurs again. Every place in the stretch is indexed,
/// so the rest needs only one probe for each of its lengths.
[[gnu::noinline]] inline bool has_long_repeats(Bytes data) {
    constexpr size_t stretch_size = 512;
    // Ordinary records repeat a few KiB now and then, which does not tip the balance.
    const size_t repeat_size = std::clamp(data.size() / 16, kib, 32 * kib);
    const size_t first = data.size() / 64;
    std::array<uint16_t, 4 * stretch_size> places{};
    const auto place_of = [&](size_t at) -> uint16_t& {
        // Records share their keys, so the words are spread out to take in some values.
        uint64_t key = 0;
        for (size_t i = 0; i < 4; ++i) {
            key = std::rotl(key, 13) ^ load<uint64_t>(&data[at + 19 * i]);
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

} // namespace huff::detail
