// Linear prediction, as lossless sound coders use it: each word is predicted by a weighted sum of
// those before it, with weights that are fitted anew to each frame.
//
// Words have 2 to 4 bytes, and their unused high bits are unspecified.
#pragma once

#include "base/byte_reader.hpp"
#include "base/byte_writer.hpp"

namespace huff::detail {

/// Whether it beats subtracting the words at these distances by enough to pay for its slower
/// decoding.
bool linear_prediction_pays(std::span<const uint32_t> words, size_t word_size,
                            std::span<const uint32_t> distances);

/// Leaves the residuals in `words`, and writes the frames.
void subtract_linear_prediction(std::span<uint32_t> words, size_t word_size, ByteWriter& out);

/// Checks the frames for `count` words, and moves past them.
Bytes take_linear_frames(size_t count, ByteReader& in);

/// `frames` is from take_linear_frames().
void add_linear_prediction(Bytes frames, size_t word_size, std::span<uint32_t> words);

} // namespace huff::detail
