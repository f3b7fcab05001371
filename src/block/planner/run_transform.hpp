// Bids for data with runs of one byte, and writes it with the runs taken out.
#pragma once

#include "block/planner/run_finder.hpp"
#include "block/planner/transform.hpp"

#include <vector>

namespace huff::detail {

class RunTransform final : public Transform {
public:
    [[nodiscard]] BlockKind kind() const override { return BlockKind::runs; }
    std::optional<Bid> bid(const Stretch& window, size_t region_size) override;
    void accept(bool extends) override;
    void write(const Stretch& region, SequenceWriter& to) override;

private:
    RunRule offered_;
    std::vector<RunRule> rules_; // One for each window of the region.
    Buffer<> repeats_;
};

} // namespace huff::detail
