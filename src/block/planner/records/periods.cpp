#include "block/planner/records/periods.hpp"

#include "base/scatter.hpp"
#include "kernels/kernels.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

namespace huff::detail {
namespace {

/// scores[lag - 1] is the similarity of bytes `lag` apart, in 256ths per byte: 0 to 1,024.
template <size_t Lags>
std::array<Bits, Lags> score_lags(const Window& window, size_t pieces) {
    static_assert(lag_piece_size == 256 && Lags % max_lag == 0);
    std::array<uint32_t, Lags> sums{};
    const size_t part = (window.bytes.size() - lag_piece_size - Lags) / pieces;
    for (size_t i = 0; i < pieces; ++i) {
        const uint8_t* const piece = &window.bytes[i * part + scatter(window.offset + i, part + 1)];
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
        // Runs make all near bytes alike, the nearest most of all.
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
    const auto* const best = std::max_element(scores.begin() + max_lag, scores.end());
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
/// would take a third as long as coding them.
bool is_short_text(Window& window) {
    if (window.sequence.size() >= 4 * sample_size) {
        return false;
    }
    const Histogram& counts = window.sample_counts();
    const uint32_t printable =
        std::reduce(&counts[' '], &counts['~'] + 1, counts['\t'] + counts['\r'] + counts['\n']);
    return printable == window.sample().size();
}

uint8_t distance_between(uint8_t a, uint8_t b) {
    return std::min(static_cast<uint8_t>(a - b), static_cast<uint8_t>(b - a));
}

/// Places at which the data changes, since flat stretches resemble each other at any lag.
std::vector<size_t> busy_places(Bytes data, size_t span, size_t stride, size_t wanted) {
    std::vector<size_t> places;
    places.reserve(wanted);
    for (size_t tries = 0; tries < 8 * wanted && places.size() < wanted; ++tries) {
        if (const size_t at = stride * scatter(tries, span / stride);
            data[at + 4 * stride] != data[at + 8 * stride]) {
            places.push_back(at);
        }
    }
    return places;
}

} // namespace

Strides detect_strides(Window& window, bool wide_too) {
    const RecordSearch& search = window.request.effort.records;
    const size_t size = window.bytes.size();
    const Bits min_contrast = search.min_contrast * (is_short_text(window) ? 3 : 1);
    const size_t pieces = std::min<size_t>(search.lag_pieces, size / kib + 1);
    const auto scores = score_lags<max_lag>(window, pieces);
    Strides strides{narrow_stride(scores, min_contrast)};
    if (const size_t stride = strides.narrow; stride != 0 && 2 * stride <= max_lag) {
        strides.favours_double = scores[2 * stride - 1] > scores[stride - 1] + min_contrast / 2;
    }
    if (wide_too && size >= 32 * max_stride) { // Or else each plane would be too short to pay.
        strides.wide =
            wide_stride(score_lags<max_stride>(window, (pieces + 1) / 2), 2 * min_contrast);
    }
    return strides;
}

/// A pixel resembles the one below it as much as the one beside it. So a few pixels are compared
/// with everything that follows them, and the likeliest lags then with more pixels.
size_t detect_row(Bytes data, size_t stride) {
    constexpr size_t max_row_size = 72 * kib;
    constexpr size_t min_row_records = 16; // Nearer records are alike anyway.
    constexpr size_t min_rows = 4;
    constexpr size_t lags_at_once = kib; // The best lag of each such group goes on.
    constexpr size_t quick_probes = 48;
    constexpr size_t careful_probes = 256;

    const size_t max_lag_size = std::min(max_row_size, data.size() / min_rows);
    const size_t first_lag = min_row_records * stride;
    if (max_lag_size <= first_lag) {
        return 0;
    }
    const size_t span = std::min(data.size() - max_lag_size - 8 * stride, 8 * window_size);
    const std::vector<size_t> places = busy_places(data, span, stride, careful_probes);
    if (places.size() < quick_probes) {
        return 0;
    }
    const auto quick_places = std::span(places).first(quick_probes);
    std::array<uint8_t, quick_probes> steps;
    std::ranges::transform(quick_places, steps.begin(), [&](size_t at) {
        return distance_between(data[at], data[at + stride]);
    });
    std::ranges::sort(steps);
    const uint8_t usual_step = steps[quick_probes * 2 / 3];

    const auto difference_at = [&](size_t lag) {
        size_t sum = 0;
        for (const size_t at : places) {
            sum +=
                std::min<size_t>(distance_between(data[at], data[at + lag]), 4 * usual_step + 4U);
        }
        return sum;
    };
    std::vector<std::pair<size_t, size_t>> likely; // How many probes differ, and the lag.
    std::array<uint8_t, lags_at_once> handicaps;   // They rule out lags that are not whole records.
    for (size_t i = 0, next_record = 0; i < handicaps.size(); ++i) {
        handicaps[i] = i == next_record ? 0 : quick_probes + 1;
        next_record += i == next_record ? stride : 0;
    }
    const size_t group = lags_at_once / stride * stride;
    for (size_t start = first_lag; start < max_lag_size; start += group) {
        const size_t size = std::min(group, max_lag_size - start);
        std::array<uint8_t, lags_at_once> misses = handicaps;
        for (const size_t at : quick_places) {
            kernels().words.count_misses(&data[at + start], size, data[at], usual_step,
                                         misses.data());
        }
        uint8_t fewest = UINT8_MAX;
        for (const uint8_t count : std::span(misses).first(size)) {
            fewest = std::min(fewest, count);
        }
        const auto* const best =
            static_cast<const uint8_t*>(std::memchr(misses.data(), fewest, size));
        likely.emplace_back(fewest, start + static_cast<size_t>(best - misses.data()));
    }

    constexpr size_t finalists = 4;
    std::ranges::sort(likely);
    likely.resize(std::min(likely.size(), finalists));
    std::pair<size_t, size_t> best{SIZE_MAX, 0};
    // Lags near the right one do nearly as well, and the nearer the better.
    const auto descend = [&](size_t lag) {
        std::pair here{difference_at(lag), lag};
        for (size_t step = 4 * stride; step >= stride;) {
            const auto from = here;
            for (const size_t next : {from.second - step, from.second + step}) {
                if (next >= first_lag && next < max_lag_size) {
                    here = std::min(here, {difference_at(next), next});
                }
            }
            step = here == from ? step / stride / 2 * stride : step;
        }
        best = std::min(best, here);
    };
    for (const auto& [misses, lag] : likely) {
        descend(lag);
    }
    // A group holds several short rows, and its best lag may have been a multiple.
    for (size_t rows = 2, found = best.second / stride;
         rows <= 4 && found / rows >= min_row_records; ++rows) {
        descend(found / rows * stride);
    }
    return best.second / stride;
}

} // namespace huff::detail
