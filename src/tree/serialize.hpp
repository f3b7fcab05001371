// Step 5 of Huffman coding: tell the decoder the tree. Code lengths suffice, and text needs
// about 45 bytes for them. See "Trees" in docs/format.md.
#pragma once

#include "base/byte_reader.hpp"
#include "base/byte_writer.hpp"
#include "tree/lengths.hpp"

namespace huff::detail {

/// No valid tree is longer: each byte value takes at most 63 bits for its length and 4 for gaps.
inline constexpr size_t max_tree_size = 2200;

void write_tree(const CodeLengths& lengths, ByteWriter& out);

/// Throws unless the lengths are those of a full binary tree.
CodeLengths read_tree(ByteReader& in);

} // namespace huff::detail
