// Trades a little size for a tree that the pivot layout codes faster.
//
// Pivot time goes into forks: each costs a split or merge for every symbol that passes it. The
// levels inside a group are free, and groups are powers of two. So a code with 8 bytes of one
// length and 4 of the next beats one with 7 and 6, at nearly the same size.
#pragma once

#include "tree/lengths.hpp"

namespace huff::detail {

/// Code lengths for the leaves of `tree` that keep the sum of the bits and the price of all forks
/// passed low. `fork_price` is in 256ths of a bit. The weights must add up to less than 2^24.
CodeLengths flatten(const Tree& tree, const CodeLengths& optimal, unsigned fork_price);

} // namespace huff::detail
