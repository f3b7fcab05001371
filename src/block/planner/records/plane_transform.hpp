// Bids for arrays of records, and writes them as byte planes.
#pragma once

#include "block/planner/records/plane_choice.hpp"
#include "block/planner/transform.hpp"

namespace huff::detail {

class PlaneTransform final : public Transform {
public:
    explicit PlaneTransform(RecordSurvey& survey) : survey_(survey) {}

    [[nodiscard]] BlockKind kind() const override { return BlockKind::planes; }
    std::optional<Bid> bid(Window& window, const Bidding& bidding) override;
    void accept(bool /*extends*/) override { accepted_ = offered_; }
    void write(const Region& region, Plan plan) override;

private:
    struct Choice {
        RecordLayout layout;
        bool is_sparse = false;
    };

    RecordSurvey& survey_;
    Choice offered_;
    Choice accepted_;
    Bits cost_ = 0; // Of the last bid.
};

/// Stores the bytes of `region` that lie before its first whole record and after its last, and
/// calls `write_block` with those between.
void write_whole_records(const Region& region, size_t phase, size_t stride,
                         const std::function<void(Bytes)>& write_block);

/// A block of records takes no more windows at this size: it is short enough to stay in the cache,
/// unless that leaves each sequence too little to pay for its trees.
constexpr size_t usual_block_size(size_t sequences) {
    return std::max(256 * kib, sequences * 32 * kib);
}

} // namespace huff::detail
