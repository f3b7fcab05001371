// Windows, for each of which the planner chooses afresh, and samples that stand for them.
#pragma once

#include "base/bytes.hpp"

#include <array>

namespace huff::detail {

/// Long enough to pay for the choice and for a set of trees, yet a small part of a chunk.
inline constexpr size_t window_size = 64 * kib;

/// The window at `offset`. A short tail joins the last window, as it would make a poor sample.
inline Bytes window_at(Bytes data, size_t offset, size_t size = window_size) {
    const size_t rest = data.size() - offset;
    return data.subspan(offset, rest < size * 5 / 4 ? rest : size);
}

/// On less data than this, a sampled search would take several times as long as coding it.
inline constexpr size_t min_quick_search_size = 6 * kib;

inline constexpr size_t sample_size = 4 * kib;
using SampleSpace = std::array<uint8_t, sample_size>;

/// Gathers whole records of `stride` bytes from evenly spread places. A small window is its
/// own sample.
inline Bytes take_sample(Bytes window, size_t stride, SampleSpace& space) {
    constexpr size_t pieces = 8;
    if (window.size() <= sample_size) {
        return window.first(window.size() / stride * stride);
    }
    const size_t piece_size = sample_size / pieces / stride * stride;
    const size_t distance = window.size() / pieces / stride * stride;
    const size_t first = (distance - piece_size) / 2 / stride * stride;
    for (size_t i = 0; i < pieces; ++i) {
        copy_bytes(window.subspan(first + i * distance, piece_size), &space[i * piece_size]);
    }
    return {space.data(), pieces * piece_size};
}

} // namespace huff::detail
