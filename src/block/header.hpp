// The one number that starts each block. See "Blocks" in docs/format.md.
#pragma once

#include "base/byte_reader.hpp"
#include "base/byte_writer.hpp"
#include "block/kinds.hpp"

namespace huff::detail {

struct BlockHeader {
    BlockKind kind;
    size_t size; ///< Of the original bytes.
};

/// `remaining` is what the block's sequence has yet to produce. Size 0 stands for all of it.
inline void write_block_header(BlockHeader header, size_t remaining, ByteWriter& out) {
    const uint64_t size = header.size == remaining ? 0 : header.size;
    out.varint(size << block_kind_bits | static_cast<uint64_t>(header.kind));
}

/// `known` are the kinds that the version of the stream has.
inline BlockHeader read_block_header(size_t remaining, KindSet known, ByteReader& in) {
    const uint64_t number = in.varint();
    const auto kind = static_cast<unsigned>(number % (1U << block_kind_bits));
    const uint64_t size = number >> block_kind_bits;
    if (!known.contains(static_cast<BlockKind>(kind))) {
        fail_newer("block kind", kind);
    }
    require(size < remaining, "a block is too long");
    return {static_cast<BlockKind>(kind), size == 0 ? remaining : static_cast<size_t>(size)};
}

} // namespace huff::detail
