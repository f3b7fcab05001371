// Plans for sound, pictures and grids, as residuals.
#include "transforms/planes/strides.hpp"
#include "transforms/predicted/predictor_choice.hpp"
#include "transforms/predicted/rows.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

/// A search for rows takes about as long as coding a region. It looks well beyond its region, so
/// its result serves for this long, unless the data changes.
constexpr size_t row_search_reach = 12 * region_size;

/// Choosing predictors for wider records takes longer than coding a whole chunk. The quick levels
/// do it only where a record is the row of a small picture, and not a row of wider numbers.
constexpr size_t max_quick_stride = 64;

/// In records: the furthest distance of any channel.
size_t row_of(const PredictedFormat& format) {
    size_t row = 0;
    for (const Predictor& predictor : format.channels) {
        row = std::max<size_t>(row, std::ranges::max(predictor.distances));
    }
    return row;
}

/// The first row of a block has none above it, so a block should have many.
size_t block_size_for(const PredictedFormat& format) {
    constexpr size_t usual_rows = 64;
    return std::max(usual_block_size(format.channels.size()),
                    usual_rows * row_of(format) * format.stride());
}

Plan plan_for(const Region& region, Prediction prediction) {
    const Bits cost = estimate_cost(region, prediction);
    return {.kind = BlockKind::predicted,
            .start = region.offset,
            .end = region.end(),
            .cost = cost,
            .details = std::move(prediction)};
}

class Predicted final : public Transform {
public:
    void start_sequence() override { row_ = {}; }

    std::optional<Plan> continue_plan(Region& region, const Plan& current) override {
        if (region.bytes.size() < min_records_region_size) {
            return std::nullopt;
        }
        return plan_for(region, current.as<Prediction>());
    }

    std::optional<Plan> plan_region(Region& region, const Plan& current,
                                    std::span<const Plan> rivals) override {
        const auto planes = std::ranges::find(rivals, BlockKind::planes, &Plan::kind);
        if (planes == rivals.end() || !planes->as<PlaneChoice>().is_signal) {
            return std::nullopt;
        }
        // Data that matches or runs shrink a third below its planes is no smooth signal.
        const bool is_repetitive =
            current.kind != BlockKind::predicted &&
            planes->cost * 2 / 3 > std::ranges::min_element(rivals, {}, &Plan::cost)->cost;
        const bool is_slow = planes->as<PlaneChoice>().layout.format.stride > max_quick_stride &&
                             region.request.effort.care == Care::quick &&
                             detect_strides(region, false).narrow > 3;
        if ((is_repetitive || is_slow) && region.request.stride == 0) {
            return std::nullopt;
        }
        if (current.kind != BlockKind::predicted && current.kind != BlockKind::planes) {
            row_ = {}; // Other data has come between.
        }
        Plan plan = plan_afresh(region, planes->as<PlaneChoice>());
        const bool had_rows =
            current.kind == BlockKind::predicted && row_of(current.as<Prediction>().format) > 1;
        if (region.has_changed && had_rows && row_of(plan.as<Prediction>().format) <= 1) {
            row_ = {}; // Another picture may have begun.
            plan = plan_afresh(region, planes->as<PlaneChoice>());
        }
        // Carrying on saves a set of trees, and a smaller gain may be an accident of the sample.
        const auto continued = std::ranges::find(rivals, BlockKind::predicted, &Plan::kind);
        if (continued != rivals.end() && continued->cost <= plan.cost + plan.cost / 64) {
            return std::nullopt;
        }
        return plan;
    }

    bool join(Plan& current, const Plan& next) override {
        const auto& prediction = current.as<Prediction>();
        return prediction == next.as<Prediction>() &&
               current.end - current.start < block_size_for(prediction.format);
    }

    void write(const Plan& plan, const BlockOutput& output) override {
        const auto& prediction = plan.as<Prediction>();
        write_whole_records(
            plan, prediction.phase, prediction.format.stride(), output, [&](Bytes records) {
                ByteWriter& out = output.to.begin(BlockKind::predicted, records.size());
                write_predicted(prediction.format, output.request.effort.fits_linear, records,
                                output.scratch, out, [&](Bytes symbols) {
                                    output.write_sequence(symbols, {BlockKind::runs}, out);
                                });
            });
    }

private:
    Plan plan_afresh(const Region& region, const PlaneChoice& planes) {
        const size_t row = row_size(region, planes);
        const auto plan_at = [&](size_t stride) {
            Prediction prediction = choose_words(region, planes, stride);
            start_at_leading_channel(region, prediction);
            choose_predictors(region, row % stride == 0 ? row / stride : 0, prediction);
            return plan_for(region, std::move(prediction));
        };
        const size_t stride = planes.layout.format.stride;
        Plan plan = plan_at(stride);
        // Two channels of sound, or three colours, look like one channel if they are nearly alike.
        // A prediction that saves under a quarter is a sign of the wrong channels too.
        const bool may_hide_channels = plan.as<Prediction>().format.channels.size() == 1 ||
                                       stride % 2 != 0 ||
                                       plan.cost >= bits_in(region.bytes.size()) * 3 / 4;
        if (may_hide_channels && stride <= sizeof(uint32_t) && region.request.stride == 0) {
            if (Plan wider = plan_at(stride == 1 ? 3 : 2 * stride);
                wider.cost + wider.cost / 64 < plan.cost) {
                return wider;
            }
        }
        return plan;
    }

    size_t row_size(const Region& region, const PlaneChoice& planes) {
        const size_t stride = planes.layout.format.stride;
        if (row_.stride != stride || region.offset - row_.offset >= row_search_reach) {
            const auto savings = std::span(planes.delta_savings).first(stride);
            const auto smoothest =
                static_cast<size_t>(std::ranges::max_element(savings) - savings.begin());
            // Near the end, the rows before the region have to serve.
            const size_t back = std::min(
                region.offset, std::max(region.offset + 4 * region_size, region.sequence.size()) -
                                   region.sequence.size());
            const size_t start = region.offset - back / stride * stride + smoothest;
            row_ = {stride, region.offset,
                    stride * detect_row(region.sequence.subspan(start), stride)};
        }
        return row_.size;
    }

    /// The last search for rows.
    struct {
        size_t stride = 0;
        size_t offset = 0;
        size_t size = 0; ///< In bytes; 0 if there are none.
    } row_;
};

} // namespace

std::unique_ptr<Transform> make_predicted() {
    return std::make_unique<Predicted>();
}

} // namespace huff::detail
