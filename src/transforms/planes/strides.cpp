#include "transforms/planes/strides.hpp"

#include "base/scatter.hpp"
#include "kernels/kernels.hpp"

#include <huff/options.hpp>

#include <algorithm>
#include <numeric>

namespace huff::detail {
namespace {

/// scores[lag - 1] is the mean similarity of bytes `lag` apart, in 256ths.
template <size_t Lags>
std::array<Bits, Lags> score_lags(const Region& region, size_t pieces) {
    static_assert(lag_piece_size == 256 && Lags % max_lag == 0);
    std::array<uint32_t, Lags> sums{};
    const size_t part = (region.bytes.size() - lag_piece_size - Lags) / pieces;
    for (size_t i = 0; i < pieces; ++i) {
        const uint8_t* const piece = &region.bytes[i * part + scatter(region.offset + i, part + 1)];
        for (size_t lag = 0; lag < Lags; lag += max_lag) {
            kernels().score_lags(piece, piece + lag, &sums[lag]);
        }
    }
    std::array<Bits, Lags> scores;
    std::ranges::transform(sums, scores.begin(),
                           [pieces](uint32_t sum) { return sum / static_cast<uint32_t>(pieces); });
    return scores;
}

/// In an array of records, bytes a whole number of records apart resemble each other more than
/// others do. Returns the stride for which that contrast is greatest.
size_t narrow_stride(const std::array<Bits, max_lag>& scores, Bits min_contrast) {
    const Bits total = std::reduce(scores.begin(), scores.end());
    size_t best_stride = 0;
    Bits best_contrast = min_contrast;
    for (size_t stride = 2; stride <= max_lag; ++stride) {
        Bits in_step = 0;
        Bits multiples = 0;
        for (size_t lag = stride; lag <= max_lag; lag += stride, ++multiples) {
            in_step += scores[lag - 1];
        }
        const Bits contrast =
            in_step / multiples - (total - in_step) / (static_cast<Bits>(max_lag) - multiples);
        // Runs make all near bytes alike, the nearest most of all. So a stride must beat lag 1.
        if (contrast > best_contrast && scores[stride - 1] > scores[0]) {
            best_contrast = contrast;
            best_stride = stride;
        }
    }
    const bool smooth = scores[0] - (scores[max_lag - 2] + scores[max_lag - 1]) / 2 > min_contrast;
    return best_stride == 0 && smooth ? 1 : best_stride;
}

/// A wide record shows as a lag that stands out above all the narrow ones.
size_t wide_stride(const std::array<Bits, max_stride>& scores, Bits min_contrast) {
    const Bits narrow = *std::max_element(scores.begin(), scores.begin() + max_lag);
    const auto best = std::max_element(scores.begin() + max_lag, scores.end());
    if (*best - narrow <= min_contrast) {
        return 0;
    }
    // Its multiples score about as well, and one of them may have been lucky.
    const auto lag = static_cast<size_t>(best - scores.begin()) + 1;
    size_t stride = max_lag + 1;
    while (lag % stride != 0 || scores[stride - 1] - narrow < (*best - narrow) * 2 / 3) {
        ++stride;
    }
    return stride;
}

/// The few lines of a short text often show a weak contrast by chance, and weighing their planes
/// would take a third as long as coding them. So the quick levels ask three times the contrast.
bool is_short_text(Region& region) {
    if (region.sequence.size() >= 4 * region_sample_size) {
        return false;
    }
    const Histogram& counts = region.sample_counts();
    const uint32_t printable =
        std::reduce(&counts[' '], &counts['~'] + 1, counts['\t'] + counts['\r'] + counts['\n']);
    return printable == region.sample().size();
}

} // namespace

Strides detect_strides(Region& region, bool wide_too) {
    const RecordSearch& search = *region.records;
    const size_t size = region.bytes.size();
    const Bits min_contrast =
        search.min_contrast *
        (!region.request.effort.is_exhaustive() && is_short_text(region) ? 3 : 1);
    const size_t pieces = std::min<size_t>(search.lag_pieces, size / kib + 1);
    const auto scores = score_lags<max_lag>(region, pieces);
    Strides strides{narrow_stride(scores, min_contrast)};
    if (const size_t stride = strides.narrow; stride != 0 && 2 * stride <= max_lag) {
        strides.favours_double = scores[2 * stride - 1] > scores[stride - 1] + min_contrast / 2;
    }
    if (wide_too && size >= 32 * max_stride) { // Or else each plane would be too short to pay.
        strides.wide =
            wide_stride(score_lags<max_stride>(region, (pieces + 1) / 2), 2 * min_contrast);
    }
    return strides;
}

} // namespace huff::detail
