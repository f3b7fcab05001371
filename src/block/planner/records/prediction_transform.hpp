// Bids for sound, pictures and grids, and writes them as residuals.
#pragma once

#include "block/planner/records/predictor_choice.hpp"
#include "block/planner/transform.hpp"

namespace huff::detail {

class PredictionTransform final : public Transform {
public:
    explicit PredictionTransform(RecordSurvey& survey) : survey_(survey) {}

    [[nodiscard]] BlockKind kind() const override { return BlockKind::predicted; }
    std::optional<Bid> bid(Window& window, const Bidding& bidding) override;
    void accept(bool /*extends*/) override { accepted_ = offered_; }
    void write(const Region& region, Plan plan) override;

private:
    std::optional<Bits> plan_afresh(Window& window, const Bidding& bidding);
    size_t row_size(const Window& window, const PlaneChoice& planes);

    RecordSurvey& survey_;
    Prediction offered_;
    Prediction accepted_;
    Bits planned_cost_ = 0; // Of a window, when the prediction was last questioned.
    size_t windows_since_plan_ = 0;

    /// The last search for rows.
    struct {
        size_t stride = 0;
        size_t offset = 0;
        size_t size = 0; ///< In bytes; 0 if there are none.
    } row_;
};

} // namespace huff::detail
