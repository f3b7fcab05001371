// Chooses how a window's records are cut into planes, and the filters for those.
#pragma once

#include "block/planes.hpp"
#include "block/planner/window.hpp"

namespace huff::detail {

/// Records start at the offsets in their sequence that leave `phase` as remainder by the stride.
/// Returns how many bytes come before the first one from `offset` on.
constexpr size_t bytes_before_record(size_t offset, size_t phase, size_t stride) {
    return (phase + stride - offset % stride) % stride;
}

struct RecordLayout {
    PlaneFormat format; ///< A stride of 0 means no planes.
    size_t phase = 0;

    friend bool operator==(const RecordLayout&, const RecordLayout&) = default;
};

struct PlaneChoice {
    RecordLayout layout;
    Bits cost; ///< Of the window.
    /// By plane, counted from the window's start: a sample's cost as differences of neighbours,
    /// and what that saves.
    std::array<int, max_stride> delta_costs;
    std::array<int, max_stride> delta_savings;
    /// Whether some byte is predicted by the same byte of the record before. Weights and other
    /// unrelated numbers fail this, and are spared the search for predictions.
    bool is_signal;
};

/// What both transforms for records need to know of a window, worked out once.
class RecordSurvey {
public:
    /// The cheapest planes for `window`, if it has records at all. `previous` gets a head start.
    const std::optional<PlaneChoice>& of(Window& window, const RecordLayout& previous);

private:
    std::optional<PlaneChoice> choice_;
    bool had_wide_ = false;
};

} // namespace huff::detail
