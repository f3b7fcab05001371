// Where salvage has found each chunk, so that its output can be read again without being stored.
#pragma once

#include "stream/read/chunk_assembler.hpp"

#include <map>

namespace huff::detail {

class ChunkMap {
public:
    /// `in` must outlive the map.
    explicit ChunkMap(SeekableSource& in);

    struct Found {
        Chunk chunk;
        uint64_t body; ///< Its offset in the input.
    };

    /// Notes the chunk that starts at `offset` in the output.
    void add_written(const Found& found, uint64_t offset) { written_.insert({offset, found}); }

    /// Notes a chunk that others may copy from.
    void add_source(const Found& found, uint32_t own_checksum) {
        sources_.insert({{found.chunk.position, own_checksum}, found});
    }

    /// From 1 to `size` verified bytes at `offset` in the output, valid until the next call. None
    /// of the `size` bytes may be among those that salvage has lost.
    Bytes at(uint64_t offset, size_t size);

private:
    Chunk open(const Found& found);

    Input input_;
    ChunkAssembler assembler_;
    /// By position and own checksum, since a damaged input can have two chunks for one position.
    std::map<std::pair<uint64_t, uint32_t>, Found> sources_;
    std::map<uint64_t, Found> written_;
    const Found* loaded_ = nullptr;
};

} // namespace huff::detail
