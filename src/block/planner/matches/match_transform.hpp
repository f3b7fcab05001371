// Bids for data with repeated strings, and writes it as matches and literals.
#pragma once

#include "block/planner/matches/optimal_parser.hpp"
#include "block/planner/matches/repeat_probe.hpp"
#include "block/planner/transform.hpp"

namespace huff::detail {

class MatchTransform final : public Transform {
public:
    [[nodiscard]] BlockKind kind() const override { return BlockKind::matches; }
    std::optional<Bid> bid(Window& window, const Bidding& bidding) override;
    void accept(bool extends) override;
    void write(const Region& region, Plan plan) override;

private:
    bool is_worth_a_search(Window& window, const Bidding& bidding);

    RepeatProbe probe_;
    MatchFinder finder_;
    OptimalParser parser_;
    bool finder_is_ready_ = false;
    /// The probe's result for the last window that was searched in vain; it fades with each window.
    unsigned share_that_lost_ = 0;
    /// Those of the region, followed by those of the last bid.
    std::vector<Match> matches_;
    size_t accepted_count_ = 0;
};

} // namespace huff::detail
