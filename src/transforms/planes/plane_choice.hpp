// Chooses how a window's records are cut into planes, and the filters for those.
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
    Bits cost; ///< Of the window.
    /// By plane, counted from the window's start: a sample's cost as differences of neighbours,
    /// and what that saves.
    std::array<int, max_stride> delta_costs;
    std::array<int, max_stride> delta_savings;
    /// Whether some byte is predicted by the same byte of the record before. Weights and other
    /// unrelated numbers fail this, and are spared the search for predictions.
    bool is_signal;
    bool is_sparse; ///< As Window::is_sparse() says of the cost.
};

/// The cheapest planes for `window`, if it has records at all. `previous` gets a head start.
std::optional<PlaneChoice> choose_planes(Window& window, const RecordLayout& previous);

/// What `layout` would cost in `window`, by a sample.
Bits price_planes(const Window& window, const RecordLayout& layout);

} // namespace huff::detail
