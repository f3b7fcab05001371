#include "block/outliers.hpp"

#include "kernels/kernels.hpp"
#include "tree/lengths.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

/// An outlier is rarer than one byte in this many. If it were not, no long stretch would lack it.
constexpr uint64_t rarity = 512;
/// Among more usual bytes than this, an extra leaf lengthens too few codes to matter.
constexpr size_t max_usual_bytes = 16;
/// What cutting out one stretch costs: two more headers, a small tree, and padding.
constexpr Bits cut_bits = 200;

Bits payload_of(const Tree& tree) {
    return static_cast<Bits>(payload_bits(tree, optimal_lengths(tree)));
}

/// From the first to the last byte of `piece` that has no count; empty if there is none.
Bytes span_of_absent(Bytes piece, const Histogram& counts) {
    Histogram raised = counts;
    kernels().mark_present(piece.data(), piece.size(), raised.data());
    if (raised == counts) {
        return {};
    }
    const auto is_absent = [&counts](uint8_t byte) { return counts[byte] == 0; };
    return {std::ranges::find_if(piece, is_absent),
            std::find_if(piece.rbegin(), piece.rend(), is_absent).base()};
}

} // namespace

std::optional<Outliers> find_outliers(const CountedBlock& block, const Tree& tree, Tree& spare,
                                      const Prices& prices) {
    const uint64_t counted = tree.weight[tree.node_count - 1];
    size_t rare = 0; // The leaves are sorted, the lightest first.
    while (rare < tree.leaf_count && tree.weight[rare] * rarity <= counted) {
        ++rare;
    }
    if (rare == 0 || tree.leaf_count - rare > max_usual_bytes) {
        return std::nullopt;
    }
    Outliers outliers{block.counts, {}};
    Bits own_bits = 0;
    const CodeLengths lengths = optimal_lengths(tree);
    for (size_t leaf = 0; leaf < rare; ++leaf) {
        outliers.usual_counts[tree.byte[leaf]] = 0;
        own_bits += static_cast<Bits>(tree.weight[leaf] * lengths[tree.byte[leaf]]);
    }
    // `loss` is what the outliers add to the codes of the other bytes, over the whole block.
    const auto size = std::ssize(block.data);
    const Bits with = static_cast<Bits>(payload_bits(tree, lengths)) - own_bits;
    const Bits loss = (with - payload_of(build_tree_in(spare, outliers.usual_counts))) * size /
                      static_cast<Bits>(counted);
    const Bits price = cut_bits + prices.block_bits;
    if (loss < 2 * price || loss < size / 32) {
        return std::nullopt;
    }

    constexpr size_t piece_size = 2 * kib;
    // Across a shorter gap between outliers, the better tree would not pay for another cut.
    const Bits shortest_gap = price * size / loss;
    Bits covered = 0; // The bytes that gain nothing. Each cut counts as one shortest gap.
    for (size_t offset = 0; offset < block.data.size() && covered < size / 2;
         offset += piece_size) {
        const Bytes found =
            span_of_absent(piece_at(block.data, offset, piece_size), outliers.usual_counts);
        if (found.empty()) {
            continue;
        }
        if (outliers.stretches.empty() ||
            found.begin() - outliers.stretches.back().end() > shortest_gap) {
            outliers.stretches.push_back(found.first(0));
            covered += shortest_gap;
        }
        Bytes& last = outliers.stretches.back();
        covered += found.end() - last.end();
        last = {last.begin(), found.end()};
    }
    return covered < size / 2 ? std::optional(std::move(outliers)) : std::nullopt;
}

} // namespace huff::detail
