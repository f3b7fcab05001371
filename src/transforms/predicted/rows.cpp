#include "transforms/predicted/rows.hpp"

#include "base/scatter.hpp"
#include "kernels/kernels.hpp"
#include "transforms/region.hpp"

#include <algorithm>
#include <vector>

namespace huff::detail {
namespace {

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

/// A pixel resembles the one below it as much as the one beside it. So a few pixels are compared
/// with everything that follows them, and the likeliest lags then with more pixels.
size_t detect_row(Bytes data, size_t stride) {
    constexpr size_t max_row_size = 72 * kib;
    constexpr size_t min_row_records = 16; // Nearer records are alike anyway.
    constexpr size_t min_rows = 4;
    constexpr size_t lags_at_once = kib; // Each such group yields one candidate.
    constexpr size_t quick_probes = 48;
    constexpr size_t careful_probes = 256;

    const size_t max_lag_size = std::min(max_row_size, data.size() / min_rows);
    const size_t first_lag = min_row_records * stride;
    if (max_lag_size <= first_lag) {
        return 0;
    }
    const size_t span = std::min(data.size() - max_lag_size - 8 * stride, 8 * region_size);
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
    // Two thirds of the probes differ from their neighbour by at most this. A larger difference
    // counts as a miss.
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
    // A lag that is not a whole number of records starts with too many misses to win.
    std::array<uint8_t, lags_at_once> initial_misses;
    for (size_t i = 0, next_record = 0; i < initial_misses.size(); ++i) {
        initial_misses[i] = i == next_record ? 0 : quick_probes + 1;
        next_record += i == next_record ? stride : 0;
    }
    const size_t group = lags_at_once / stride * stride;
    for (size_t start = first_lag; start < max_lag_size; start += group) {
        const size_t size = std::min(group, max_lag_size - start);
        std::array<uint8_t, lags_at_once> misses = initial_misses;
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
