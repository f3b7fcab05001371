// A whole kernel set from one vector type. avx2.cpp lists the primitives that it must have.
#pragma once

#include "kernels/vector_pivot.hpp"
#include "kernels/vector_planes.hpp"
#include "kernels/vector_scans.hpp"
#include "kernels/word_kernels.hpp"

namespace huff::detail::vector {

template <class V, class W>
constexpr Kernels make_kernels(const char* name) {
    return {
        .name = name,
        .translate = translate<V>,
        .split = split<V, true>,
        .split_off_leaf = split<V, false>,
        .pack = pack<V>,
        .count_ones = plain::count_ones,
        .merge = merge<V>,
        .merge_with_leaf = merge_with_leaf<V>,
        .unpack = unpack<V>,
        .split_planes = split_planes<V>,
        .join_planes = join_planes<V>,
        .byte_delta = plain::byte_delta,
        .word_delta = plain::word_delta,
        .rotate = plain::rotate,
        .undo_byte_delta = undo_byte_delta<V>,
        .undo_word_delta = undo_word_delta<V>,
        .undo_rotate = undo_rotate<V>,
        .sum_widths = plain::sum_widths,
        .mark_repeats = mark_repeats<V>,
        .mark_present = mark_present<V>,
        .mark_members = mark_members<V>,
        .summarize = plain::summarize,
        .score_lags = score_lags<V>,
        .words = make_word_kernels<W>(),
        .hash = plain::hash,
    };
}

} // namespace huff::detail::vector
