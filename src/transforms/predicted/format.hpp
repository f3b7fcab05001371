// Predictions: a sample of sound or of a picture is close to its neighbours, so what is left after
// subtracting them is a small number. See "Predicted blocks" in docs/format.md.
#pragma once

#include "base/buffer.hpp"
#include "base/byte_writer.hpp"

#include <functional>
#include <vector>

namespace huff::detail {

inline constexpr std::array<size_t, 5> word_sizes{1, 2, 3, 4, 8};
/// With which residuals become symbols and raw bits. See transforms/integer_code.hpp.
inline constexpr unsigned residual_precision = 2;

/// A record has one word of each channel, such as left and right, or red, green and blue. This says
/// how the words of one channel are predicted.
struct Predictor {
    /// Whether the same record's word in the channel before is subtracted first.
    bool relative = false;
    /// Then, for each of these up to the first 0, the word that many records back is subtracted.
    std::array<uint32_t, 3> distances{};

    friend bool operator==(const Predictor&, const Predictor&) = default;
};

struct PredictedFormat {
    size_t word_size = 0;
    bool big_endian = false;
    std::vector<Predictor> channels;

    [[nodiscard]] size_t stride() const { return word_size * channels.size(); }
    friend bool operator==(const PredictedFormat&, const PredictedFormat&) = default;
};

/// Writes the content of a block. If `may_fit`, a channel that gains enough by it gets a linear
/// prediction that is fitted to its words, in place of its predictor's distances.
void write_predicted(const PredictedFormat& format, bool may_fit, Bytes records, Buffer<>& scratch,
                     ByteWriter& out, const std::function<void(Bytes)>& write_sequence);

} // namespace huff::detail
