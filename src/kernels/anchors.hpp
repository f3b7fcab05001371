// Picks the few positions at which the scans for repeats and for far copies hash their strings.
#pragma once

#include "kernels/words.hpp"

namespace huff::detail::vector {

/// Each position gets a key: a hash of one or two words in the high bits, and its place within the
/// span in the low ones. So the largest key of a span tells where it was found.
/// Without `TwoWords`, the second word is the first again, and not loading it saves a third of the
/// time.
template <class W, bool TwoWords>
void pick_by_words(const uint8_t* in, size_t spans, uint32_t span_size, size_t reach,
                   uint32_t* positions) {
    using Words = typename W::Words;
    constexpr uint32_t word_size = sizeof(uint32_t);
    const size_t second_word = reach - word_size;
    const auto larger = [](Words a, Words b) { return a > b ? a : b; };
    const Words lanes = lane_numbers<W>();
    const uint32_t place_mask = span_size - 1;
    for (size_t span = 0; span < spans; ++span, in += span_size) {
        // A vector holds every fourth position, so four of them cover all.
        Words best[word_size] = {};
        Words places = lanes * word_size;
        for (size_t at = 0; at < span_size; at += sizeof(Words)) {
#pragma GCC unroll 4
            for (uint32_t phase = 0; phase < word_size; ++phase) {
                const Words first = load_words<W>(in + at + phase);
                const Words second =
                    TwoWords ? load_words<W>(in + at + phase + second_word) : first;
                const Words hashes = (first + (second << 1)) * golden_ratio;
                best[phase] = larger(best[phase], (hashes & ~place_mask) | places);
            }
            places += W::count * word_size;
        }
        Words all = larger(larger(best[0], best[1] + 1), larger(best[2] + 2, best[3] + 3));
#pragma GCC unroll 4
        for (uint32_t distance = 1; distance < W::count; distance *= 2) {
            all = larger(all, W::permute(all, lanes ^ distance));
        }
        positions[span] = static_cast<uint32_t>(span) * span_size + (all[0] & place_mask);
    }
}

template <class W>
void pick_anchors(const uint8_t* in, size_t spans, uint32_t span_size, size_t reach,
                  uint32_t* positions) {
    (reach > sizeof(uint32_t) ? pick_by_words<W, true>
                              : pick_by_words<W, false>)(in, spans, span_size, reach, positions);
}

} // namespace huff::detail::vector
