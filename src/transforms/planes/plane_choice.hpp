// Chooses how a region's records are cut into planes, and the filters for those.
#pragma once

#include "transforms/planes/format.hpp"
#include "transforms/planes/records.hpp"

namespace huff::detail {

struct RecordLayout {
    PlaneFormat format; ///< A stride of 0 means no planes.
    size_t phase = 0;   ///< As for bytes_before_record().

    friend bool operator==(const RecordLayout&, const RecordLayout&) = default;
};

struct PlaneChoice {
    RecordLayout layout;
    Bits cost; ///< Of the region.
    /// For each plane, counted from the region's start: what its sample costs under
    /// Filter::byte_delta, and what that saves over no filter.
    std::array<int, max_stride> delta_costs;
    std::array<int, max_stride> delta_savings;
    /// Whether some byte is predicted by the same byte of the record before. Weights and other
    /// unrelated numbers fail this, and are spared the search for predictions.
    bool is_signal;
    bool is_low_entropy; ///< As Region::is_low_entropy() says of the cost.
};

/// The cheapest planes for `region`, if it has records at all. A near tie goes to `previous`.
std::optional<PlaneChoice> choose_planes(Region& region, const RecordLayout& previous);

/// What `layout` would cost in `region`, by a sample.
Bits price_planes(const Region& region, const RecordLayout& layout);
/// The same for plain blocks. It takes a quarter of the time of Region::plain_cost().
Bits price_unsplit(const Region& region, size_t stride);

} // namespace huff::detail
