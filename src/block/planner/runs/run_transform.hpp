// Bids for data with runs of one byte, and writes it with the runs taken out.
#pragma once

#include "block/planner/runs/run_choice.hpp"
#include "block/planner/transform.hpp"

#include <vector>

namespace huff::detail {

class RunTransform final : public Transform {
public:
    [[nodiscard]] BlockKind kind() const override { return BlockKind::runs; }
    std::optional<Bid> bid(Window& window, const Bidding& bidding) override;
    void accept(bool extends) override;
    void write(const Region& region, Plan plan) override;

private:
    RunChoice offered_{};
    std::vector<RunRule> rules_; // One for each window of the region.
    Buffer<> repeats_;
};

} // namespace huff::detail
