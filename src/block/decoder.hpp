// Decodes the blocks of one chunk.
#pragma once

#include "block/decode_scratch.hpp"
#include "block/header.hpp"
#include "tree/code.hpp"

#include <functional>

namespace huff::detail {

/// Holds scratch memory only, so one object serves any number of chunks on one thread.
class BlockDecoder {
public:
    /// Told of each outermost block, and of how many bytes of the body it took.
    using Observer = std::function<void(BlockHeader, size_t)>;

    /// `body` must fill `out` exactly. `stream_tree` is the tree of a single-tree stream, or null.
    void decode(Bytes body, const Code* stream_tree, MutableBytes out,
                const Observer& observer = {}, unsigned version = newest_version);

private:
    /// The sequence may hold the `allowed` transforms.
    void decode_sequence(KindSet allowed, ByteReader& in, MutableBytes out,
                         const Code* tree = nullptr, const Observer& observer = {});
    void decode_runs(KindSet inside, ByteReader& in, MutableBytes out);
    void decode_planes(KindSet inside, ByteReader& in, MutableBytes out);

    unsigned version_ = newest_version;
    Buffer<> pivot_lists_;
    Buffer<> run_parts_;
    DecodeScratch record_scratch_; // Planes and predicted blocks never hold each other.
    DecodeScratch match_scratch_;
};

} // namespace huff::detail
