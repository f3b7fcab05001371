// Step 4 of Huffman coding: the canonical tree, which follows from the code lengths alone.
//
// Any tree with the same depths codes equally well, so we choose the one that decodes fastest.
// The bytes of each length are cut into groups of 2^k, and each group is a flat subtree: k bits
// index it directly, with no branching. Above the groups, shallower ones lie further left.
#pragma once

#include "tree/lengths.hpp"

namespace huff::detail {

class Code {
public:
    /// A fork, which has two children, or a group. A leaf's rank is its place among all leaves,
    /// from left to right.
    struct Node {
        uint16_t left;      ///< A fork's left child, which the right one follows; 0 in a group.
        uint8_t first_rank; ///< Of the leftmost leaf below.
        uint8_t index_bits; ///< A group has 2^index_bits leaves.

        [[nodiscard]] bool is_group() const { return left == 0; }
        [[nodiscard]] bool is_leaf() const { return left == 0 && index_bits == 0; }
    };

    /// `lengths` must be those of a full binary tree with at least two leaves.
    explicit Code(const CodeLengths& lengths);

    [[nodiscard]] const CodeLengths& lengths() const { return lengths_; }
    [[nodiscard]] const Node& root() const { return nodes_[0]; }
    [[nodiscard]] const Node& left(const Node& fork) const { return nodes_[fork.left]; }
    [[nodiscard]] const Node& right(const Node& fork) const { return nodes_[fork.left + 1U]; }

    /// The byte of each leaf, by rank. At least 16 more bytes may be read after it.
    [[nodiscard]] Bytes symbols() const { return {symbols_.data(), symbol_count_}; }

    [[nodiscard]] uint8_t lowest_byte() const { return lowest_byte_; }
    [[nodiscard]] uint8_t highest_byte() const { return highest_byte_; }

    [[nodiscard]] Codebook codebook() const;

private:
    CodeLengths lengths_;
    std::array<Node, Tree::max_nodes> nodes_; // Level by level.
    std::array<uint8_t, alphabet_size + 16> symbols_{};
    size_t symbol_count_;
    uint8_t lowest_byte_;
    uint8_t highest_byte_;
};

} // namespace huff::detail
