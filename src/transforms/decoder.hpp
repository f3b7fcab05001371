// Decodes the blocks of one chunk: plain blocks itself, and the others through transforms/list.hpp.
#pragma once

#include "block/header.hpp"
#include "transforms/block_input.hpp"
#include "transforms/list.hpp"
#include "tree/code.hpp"

#include <optional>

namespace huff::detail {

struct DecodedBlock {
    BlockHeader header;
    size_t coded_size;
    bool is_in_calls = false;
    TableShape table = {}; ///< Of a columns block.
};

/// Holds scratch memory only, so one object serves any number of chunks on one thread.
class BlockDecoder {
public:
    /// Told of each outermost block. The call filter wraps a whole chunk and codes nothing itself,
    /// so the blocks just inside it are reported too.
    using Observer = std::function<void(const DecodedBlock&)>;

    /// `body` must fill `out` exactly. `stream_tree` is the tree of a single-tree stream, or null.
    void decode(Bytes body, const Code* stream_tree, MutableBytes out,
                const Observer& observer = {}, unsigned version = newest_version);

private:
    /// The blocks that a sequence lies inside: how many, and of which kinds.
    struct Place {
        unsigned depth = 0;
        KindSet enclosing;
    };
    /// What the sequence at one depth keeps. It is too large for a small stack.
    struct Frame {
        std::optional<Code> tree;
        DecodeScratch scratch;
    };

    void decode_sequence(Place place, ByteReader& in, MutableBytes out, const Code* tree,
                         const Observer& observer);
    void decode_plain(BlockKind kind, const Code* tree, ByteReader& in, MutableBytes out);
    void decode_transform(BlockKind kind, Place place, ByteReader& in, MutableBytes sequence,
                          size_t start, const Observer& observer);
    Frame& frame_at(unsigned depth);

    unsigned version_ = newest_version;
    size_t budget_ = 0; // How many more bytes the sequences inside blocks may have.
    Buffer<> pivot_lists_;
    ScratchBudget scratch_budget_;
    Buffer<> work_;
    std::array<std::unique_ptr<Frame>, max_nesting + 1> frames_;
};

} // namespace huff::detail
