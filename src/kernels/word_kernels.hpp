// The kernels that follow from one type of vector words. words.hpp lists its primitives.
#pragma once

#include "kernels/anchors.hpp"
#include "kernels/channels.hpp"
#include "kernels/integers.hpp"
#include "kernels/matches/copy.hpp"
#include "kernels/matches/offsets.hpp"
#include "kernels/matches/search.hpp"

namespace huff::detail::vector {

template <class W>
constexpr WordKernels make_word_kernels() {
    return {
        .find_candidates = find_candidates<W>,
        .walk_tile = walk_tile<W>,
        .encode_offsets = encode_offsets<W>,
        .decode_offsets = W::shifts_each_lane ? decode_offsets<W> : decode_offsets_singly<W>,
        .copy_matches = copy_matches<W>,
        .join_integers = W::shifts_each_lane ? join_integers<W> : nullptr,
        .count_misses = count_misses<W>,
        .channel_8 = make_channel_kernels<W, uint8_t>(),
        .channel_32 = make_channel_kernels<W, uint32_t>(),
        .channel_64 = make_channel_kernels<W, uint64_t>(),
        .pick_anchors = pick_anchors<W>,
    };
}

} // namespace huff::detail::vector
