// Encodes one chunk as a sequence of blocks.
#pragma once

#include "base/byte_writer.hpp"
#include "planner/cutter_tally.hpp"
#include "tree/code.hpp"

#include <huff/options.hpp>

#include <memory>
#include <utility>

namespace huff::detail {

/// Whether this build has all that it takes to write `level`.
bool can_encode(Level level);

/// Whether `chunk` looks like text that columns will shrink. A short far copy does harm there: it
/// cuts records in two, and saves little on bytes that cost so little.
bool looks_like_records(Bytes chunk);

/// Holds scratch memory only, so one object serves any number of chunks on one thread.
class BlockEncoder {
public:
    BlockEncoder();
    ~BlockEncoder();

    /// Returns the lowest format version that reads the blocks. `out` overflows if they do not fit.
    unsigned encode(Bytes chunk, const Options& options, ByteWriter& out);

    /// Those that won in the last call of encode(), unless they have been taken already.
    CutterTally take_cutters() { return std::exchange(cutters_, {}); }

    /// Encodes `chunk` as one serial block under the tree of a single-tree stream.
    static void encode_with_stream_tree(Bytes chunk, const Code& tree, ByteWriter& out);

private:
    struct State;
    std::unique_ptr<State> state_; // So the stream code needs none of the planner's headers.
    CutterTally cutters_;
};

} // namespace huff::detail
