// Finds the stretches of a sequence that hold one kind of text, and the cutters that may suit each.
#pragma once

#include "transforms/columns/cutters/cutters.hpp"

namespace huff::detail {

/// The bytes from `start` to `end`, less any that have too little padding after them.
inline Bytes padded_part(Bytes sequence, size_t start, size_t end) {
    end = std::min(end, sequence.size() - std::min(sequence.size(), value_padding));
    return sequence.subspan(start, std::max(start, end) - start);
}

/// Regions that hold one kind of text, and how many of them each cutter suits.
class TextSection {
public:
    size_t start = 0;
    size_t end = 0;

    [[nodiscard]] bool empty() const { return regions_ == 0; }

    /// Whether a region with these candidates holds the same kind of text. Most cutters suit many
    /// kinds, so only the one with the surest signs counts: the region's, or the section's.
    [[nodiscard]] bool is_like(CutterSet candidates) const {
        const auto surest = static_cast<size_t>(std::countr_zero(candidates.to_ulong()));
        const auto usual = static_cast<size_t>(
            std::ranges::find_if(votes_, [this](size_t votes) { return 2 * votes > regions_; }) -
            votes_.begin());
        return candidates.any() &&
               (empty() || votes_[surest] > 0 || (usual < cutters.size() && candidates[usual]));
    }

    void add(size_t from, size_t to, CutterSet candidates) {
        start = empty() ? from : start;
        end = to;
        ++regions_;
        for (size_t i = 0; i < cutters.size(); ++i) {
            votes_[i] += candidates[i] ? 1U : 0U;
        }
    }

    /// A cutter that suits only a few regions does so by chance, unless no other suits more.
    [[nodiscard]] bool is_worth_a_trial(size_t cutter) const {
        return !empty() &&
               (4 * votes_[cutter] > regions_ || votes_[cutter] == std::ranges::max(votes_));
    }

private:
    size_t regions_ = 0;
    std::array<size_t, cutters.size()> votes_{};
};

/// The first one between `start` and `end`. It is empty if there is none.
TextSection find_section(Bytes sequence, size_t start, size_t end);

} // namespace huff::detail
