// Finds the data on which the way without columns does far better than any sample can show. It then
// skips the heats, and goes straight to the final.
#pragma once

#include "base/bytes.hpp"

namespace huff::detail {

/// Whether `data` has copies of whole pages, which suit matches, or lines of one length, which suit
/// planes. Each of those has a tree, for which a sample has too few lines.
bool deserves_bye(Bytes data);

/// Whether most of the lines of `data` start a long string that has come before, as in a profile or
/// a log that is full of stack traces.
bool is_mostly_repeats(Bytes data);

} // namespace huff::detail
