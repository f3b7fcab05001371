// Step 1 of Huffman coding: count the bytes.
#pragma once

#include "base/bytes.hpp"

#include <huff/tree.hpp>

#include <array>

namespace huff::detail {

/// Counts within one chunk. Half the size of ByteCounts, which matters to the planner.
using Histogram = std::array<uint32_t, alphabet_size>;

/// Counts every byte of `data`, which is shorter than 4 GiB.
Histogram count_all(Bytes data);

/// Counts about one byte in `subsampling`, in short pieces spread evenly over `data`.
Histogram count_sample(Bytes data, unsigned subsampling);

/// build_tree(), with no copy of the result on the stack.
const Tree& build_tree_in(Tree& place, const Histogram& histogram);

} // namespace huff::detail
