#include "block/planner/records/prediction_transform.hpp"

#include "block/planner/records/periods.hpp"
#include "block/planner/records/plane_transform.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

/// While a prediction does as well as it did, it is questioned for one window in so many.
constexpr size_t windows_per_plan = 8;
/// A search for rows takes about as long as coding a window, so its result serves for this long.
constexpr size_t row_search_interval = 12 * window_size;

/// The first row of a block has none above it, so a block should have many.
size_t block_size_for(const PredictedFormat& format) {
    constexpr size_t usual_rows = 64;
    size_t row = 0;
    for (const Predictor& predictor : format.channels) {
        row = std::max<size_t>(row, std::ranges::max(predictor.distances));
    }
    return std::max(usual_block_size(format.channels.size()), usual_rows * row * format.stride());
}

} // namespace

std::optional<Bid> PredictionTransform::bid(Window& window, const Bidding& bidding) {
    if (window.offset == 0) {
        row_ = {};
    }
    if (bidding.settled) {
        return std::nullopt;
    }
    const bool holds = bidding.region_size > 0;
    const bool has_room = holds && bidding.region_size < block_size_for(accepted_.format);
    const Bits carrying_on = holds ? estimate_cost(window, accepted_) : 0;
    const Bits expected = window.scaled(planned_cost_, window_size);
    if (holds && window.request.effort.records.search != Search::exhaustive &&
        ++windows_since_plan_ < windows_per_plan && carrying_on <= expected + expected / 4) {
        return Bid{carrying_on, has_room};
    }

    windows_since_plan_ = 0;
    const std::optional<Bits> cost = plan_afresh(window, bidding);
    // Carrying on saves a set of trees, and is not swayed by the luck of the sample.
    if (holds && (!cost || carrying_on <= *cost + *cost / 64)) {
        offered_ = accepted_;
        planned_cost_ = carrying_on;
        return Bid{carrying_on, has_room};
    }
    planned_cost_ = cost.value_or(0);
    return cost ? std::optional(Bid{*cost, false}) : std::nullopt;
}

std::optional<Bits> PredictionTransform::plan_afresh(Window& window, const Bidding& bidding) {
    const std::optional<PlaneChoice>& planes = survey_.of(window, {});
    // Predictions seldom save more than half of what planes leave.
    if (!planes || !planes->is_signal ||
        (bidding.to_beat && planes->cost > 2 * *bidding.to_beat && window.request.stride == 0)) {
        return std::nullopt;
    }
    const size_t row = row_size(window, *planes);
    std::optional<Bits> best;
    // Channels that are nearly alike look like one.
    const size_t found = planes->layout.format.stride;
    const size_t most_channels = found > sizeof(uint32_t) || window.request.stride != 0 ? 1
                                 : found == 1                                           ? 3
                                                                                        : 2;
    for (const size_t stride : {found, found * most_channels}) {
        Prediction candidate = choose_words(window, *planes, stride);
        const bool is_ambiguous = candidate.format.channels.size() == 1 || found % 2 != 0;
        start_at_leading_channel(window, candidate);
        choose_predictors(window, row % stride == 0 ? row / stride : 0, candidate);
        if (const Bits cost = estimate_cost(window, candidate); !best || cost + cost / 64 < *best) {
            best = cost;
            offered_ = std::move(candidate);
        }
        // A weak prediction is a sign of the wrong channels too.
        if (most_channels == 1 || (!is_ambiguous && *best < bits_in(window.bytes.size()) * 3 / 4)) {
            break;
        }
    }
    return best;
}

size_t PredictionTransform::row_size(const Window& window, const PlaneChoice& planes) {
    const size_t stride = planes.layout.format.stride;
    if (row_.stride != stride || window.offset - row_.offset >= row_search_interval) {
        const auto savings = std::span(planes.delta_savings).first(stride);
        const auto telling =
            static_cast<size_t>(std::ranges::max_element(savings) - savings.begin());
        // Near the end, the rows before the window have to serve.
        const size_t back = std::min(
            window.offset, std::max(window.offset + 4 * window_size, window.sequence.size()) -
                               window.sequence.size());
        const size_t start = window.offset - back / stride * stride + telling;
        row_ = {stride, window.offset, stride * detect_row(window.sequence.subspan(start), stride)};
    }
    return row_.size;
}

void PredictionTransform::write(const Region& region, Plan plan) {
    const Prediction& prediction = plan == Plan::accepted ? accepted_ : offered_;
    write_whole_records(region, prediction.phase, prediction.format.stride(), [&](Bytes records) {
        ByteWriter& out = region.to.begin(BlockKind::predicted, records.size());
        write_predicted(
            prediction.format, region.request.effort.fits_linear, records, region.scratch, out,
            [&](Bytes symbols) { region.write_inner(symbols, {BlockKind::runs}, out); });
    });
}

} // namespace huff::detail
