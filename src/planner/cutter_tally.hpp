// Counts the bytes that each cutter has won. The output does not say, as a decoder need not know.
#pragma once

#include <huff/stream.hpp>

#include <algorithm>
#include <vector>

namespace huff::detail {

class CutterTally {
public:
    void add(const CutterUsage& usage) {
        const auto known = std::ranges::find(usages_, usage.name, &CutterUsage::name);
        if (known == usages_.end()) {
            usages_.push_back(usage);
        } else {
            known->original_bytes += usage.original_bytes;
        }
    }

    void add(const CutterTally& other) {
        for (const CutterUsage& usage : other.usages_) {
            add(usage);
        }
    }

    /// The one with the most bytes comes first.
    [[nodiscard]] std::vector<CutterUsage> ranked() const {
        std::vector<CutterUsage> usages = usages_;
        std::ranges::stable_sort(usages, std::ranges::greater{}, &CutterUsage::original_bytes);
        return usages;
    }

private:
    std::vector<CutterUsage> usages_;
};

} // namespace huff::detail
