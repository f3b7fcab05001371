#include "stream/salvage/chunk_map.hpp"

#include <utility>

namespace huff::detail {

ChunkMap::ChunkMap(SeekableSource& in)
    : input_(in), assembler_(input_, [this](uint64_t position, uint32_t own_checksum) {
          const auto cited = sources_.find({position, own_checksum});
          require(cited != sources_.end(), "a cited chunk is lost");
          return open(cited->second);
      }) {}

Chunk ChunkMap::open(const Found& found) {
    input_.seek(found.body);
    return found.chunk;
}

Bytes ChunkMap::at(uint64_t offset, size_t size) {
    const auto& [start, found] = *std::prev(written_.upper_bound(offset));
    // The chunk counts as not loaded until these steps are through, in case one fails half-way.
    if (std::exchange(loaded_, nullptr) != &found) {
        assembler_.load(open(found));
    }
    const Bytes bytes = assembler_.bytes(static_cast<size_t>(offset - start), size);
    loaded_ = &found;
    return bytes;
}

} // namespace huff::detail
