// Chooses the word form of a region's records, and a predictor for each channel.
#pragma once

#include "transforms/planes/plane_choice.hpp"
#include "transforms/predicted/format.hpp"

namespace huff::detail {

struct Prediction {
    PredictedFormat format;
    size_t phase = 0; ///< As in RecordLayout.

    friend bool operator==(const Prediction&, const Prediction&) = default;
};

/// The likeliest words for records of `stride` bytes, a multiple of that of `planes`.
Prediction choose_words(const Region& region, const PlaneChoice& planes, size_t stride);

/// Makes records start at the channel that gains least from subtracting the channel before it,
/// since the first channel of a record cannot do that.
void start_at_leading_channel(const Region& region, Prediction& prediction);

/// Gives each channel its best predictor. A row has `row` records; 0 if there are none.
void choose_predictors(const Region& region, size_t row, Prediction& prediction);

/// What `region` would cost, by a sample.
Bits estimate_cost(const Region& region, const Prediction& prediction);

} // namespace huff::detail
