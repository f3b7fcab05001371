// Byte planes: in an array of numbers, the high bytes are predictable and the low ones noise.
// Coding each byte position by itself keeps the two apart.
#pragma once

#include "transforms/transform.hpp"

#include <huff/options.hpp>

#include <array>

namespace huff::detail {

/// What is done to a plane before it is coded. The word filters take this plane as the low
/// bytes of 16-bit words, and the next as their high bytes.
enum class Filter : uint8_t {
    none,
    byte_delta,
    word_delta, ///< For samples of sound or images.
    rotate,     ///< For floats: brings all 8 exponent bits into the high plane.
};

constexpr size_t planes_taken_by(Filter filter) {
    return filter == Filter::word_delta || filter == Filter::rotate ? 2 : 1;
}

inline constexpr size_t max_stride_of_version_1 = 16;

struct PlaneFormat {
    size_t stride = 0;
    /// By plane; `none` for the high plane of a word filter.
    std::array<Filter, max_stride> filters{};

    friend bool operator==(const PlaneFormat&, const PlaneFormat&) = default;
};

/// Writes a block. The transforms in `inside` are tried on each plane.
void write_planes(const PlaneFormat& format, Bytes records, KindSet inside,
                  const BlockOutput& output);

/// Writes the planes of `records`, one after another, to `planes`, which is as long.
void split_planes(Bytes records, size_t stride, MutableBytes planes);
void join_planes(MutableBytes planes, size_t stride, MutableBytes records);

/// Filters `in`, which is planes_taken_by(filter) planes. Returns `in` itself or part of `space`.
Bytes apply_filter(Filter filter, Bytes in, MutableBytes space);

/// Undoes the filters in place, and joins the planes into `records`.
void restore_records(const PlaneFormat& format, MutableBytes planes, MutableBytes records);

} // namespace huff::detail
