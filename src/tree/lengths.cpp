#include "tree/lengths.hpp"

#include <algorithm>
#include <vector>

namespace huff::detail {
namespace {

/// Package-merge (Larmore and Hirschberg, 1990). Each leaf offers one coin for every level that
/// it could pass through. From the deepest level up, coins are paired into packages that compete
/// with the leaves of the level above; the 2n - 2 cheapest items at the top are the answer.
CodeLengths limited_lengths(const Tree& tree, unsigned limit) {
    struct Item {
        uint64_t weight;
        bool is_leaf;
    };
    std::vector<Item> leaves;
    leaves.reserve(tree.leaf_count);
    for (size_t leaf = 0; leaf < tree.leaf_count; ++leaf) {
        leaves.push_back({tree.weight[leaf], true});
    }

    std::vector<std::vector<Item>> levels(limit);
    std::vector<Item> packages;
    for (auto level = levels.rbegin(); level != levels.rend(); ++level) {
        std::merge(leaves.begin(), leaves.end(), packages.begin(), packages.end(),
                   std::back_inserter(*level),
                   [](const Item& a, const Item& b) { return a.weight < b.weight; });
        packages.clear();
        for (size_t i = 0; i + 1 < level->size(); i += 2) {
            packages.push_back({(*level)[i].weight + (*level)[i + 1].weight, false});
        }
    }

    CodeLengths lengths{};
    size_t chosen = 2 * tree.leaf_count - 2;
    for (const std::vector<Item>& level : levels) {
        size_t leaf = 0;
        for (size_t i = 0; i < chosen; ++i) {
            if (level[i].is_leaf) {
                ++lengths[tree.byte[leaf++]];
            }
        }
        chosen = 2 * (chosen - leaf);
    }
    return lengths;
}

} // namespace

CodeLengths optimal_lengths(const Tree& tree, unsigned limit) {
    CodeLengths lengths{};
    if (tree.leaf_count < 2) {
        return lengths;
    }
    // Parents come after their children, so one backward pass finds every depth.
    std::array<uint8_t, Tree::max_nodes> depth;
    const size_t root = tree.node_count - 1;
    depth[root] = 0;
    for (size_t node = root; node-- > 0;) {
        depth[node] = static_cast<uint8_t>(depth[tree.parent[node]] + 1);
    }
    if (depth[0] > limit) { // The lightest leaf is the deepest.
        return limited_lengths(tree, limit);
    }
    for (size_t leaf = 0; leaf < tree.leaf_count; ++leaf) {
        lengths[tree.byte[leaf]] = depth[leaf];
    }
    return lengths;
}

size_t list_coded_bytes(const CodeLengths& lengths, std::span<uint8_t, alphabet_size> bytes) {
    size_t count = 0;
    for (size_t eight = 0; eight < alphabet_size; eight += 8) {
        if (load<uint64_t>(&lengths[eight]) != 0) { // Absent bytes come in long stretches.
            for (size_t byte = eight; byte < eight + 8; ++byte) {
                bytes[count] = static_cast<uint8_t>(byte);
                count += lengths[byte] != 0 ? 1U : 0U;
            }
        }
    }
    return count;
}

uint64_t payload_bits(const Tree& tree, const CodeLengths& lengths) {
    uint64_t bits = 0;
    for (size_t leaf = 0; leaf < tree.leaf_count; ++leaf) {
        bits += tree.weight[leaf] * lengths[tree.byte[leaf]];
    }
    return bits;
}

} // namespace huff::detail
