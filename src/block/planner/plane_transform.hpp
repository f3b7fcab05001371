// Bids for arrays of records, and writes them as byte planes.
#pragma once

#include "block/planner/plane_choice.hpp"
#include "block/planner/transform.hpp"

namespace huff::detail {

class PlaneTransform final : public Transform {
public:
    [[nodiscard]] BlockKind kind() const override { return BlockKind::planes; }
    std::optional<Bid> bid(const Stretch& window, size_t region_size) override;
    void accept(bool /*extends*/) override { accepted_ = offered_; }
    void write(const Stretch& region, SequenceWriter& to) override;

private:
    RecordLayout choose_layout(const Stretch& window, const RecordLayout& previous);
    size_t trial_size(const Stretch& window, const RecordLayout& layout);

    RecordLayout offered_;
    RecordLayout accepted_;
    Buffer<> trial_;
};

} // namespace huff::detail
