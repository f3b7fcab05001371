// Gives bytes from anywhere, decoding only the chunk that holds them and their sources.
#pragma once

#include "stream/read/chunk_assembler.hpp"
#include "stream/read/directory.hpp"

#include <utility>

namespace huff::detail {

class RandomAccess {
public:
    explicit RandomAccess(Directory& directory)
        : directory_(directory), assembler_(directory.input(), [&](uint64_t position, uint32_t) {
              return directory.find(position);
          }) {}

    /// From 1 to `size` bytes at `offset`, which is below the total. Valid until the next call.
    Bytes at(uint64_t offset, uint64_t size) {
        // The chunk counts as not loaded until these steps are through, in case one fails half-way.
        Range loaded = std::exchange(loaded_, {0, 0});
        if (offset < loaded.offset || offset - loaded.offset >= loaded.length) {
            const Chunk chunk = directory_.find(offset);
            assembler_.load(chunk);
            loaded = {chunk.position, chunk.header.size};
        }
        const Bytes bytes = assembler_.bytes(static_cast<size_t>(offset - loaded.offset),
                                             static_cast<size_t>(std::min(size, loaded.length)));
        loaded_ = loaded;
        return bytes;
    }

private:
    Directory& directory_;
    ChunkAssembler assembler_;
    Range loaded_{0, 0};
};

} // namespace huff::detail
