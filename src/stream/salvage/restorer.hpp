// Salvage, step 3: write the good chunks in their places, and account for the rest.
#pragma once

#include "stream/read/chunk_assembler.hpp"
#include "stream/salvage/chunk_map.hpp"
#include "stream/salvage/grouping.hpp"

#include <huff/salvage.hpp>

namespace huff::detail {

class Restorer {
public:
    /// Fills in the report's output_bytes, lost and unknown_gaps, and `map` unless that is null.
    Restorer(SeekableSource& in, Sink& out, uint64_t max_output, size_t largest_chunk,
             SalvageReport& report, ChunkMap* map);

    /// Writes one stream's original bytes. Streams must come in input order.
    void restore(FoundStream stream);

    /// Reports an unknown gap if, between the last stream and `offset`, there are bytes other than
    /// zeros. They may have been whole streams.
    void note_unexplained_before(uint64_t offset);

    /// Reports that an unknown amount is missing at the present end of the output.
    void note_unknown_gap();

private:
    /// Both return the position in the stream up to which they have written.
    uint64_t write_good_chunks(FoundStream stream);
    uint64_t write_intact_streams(const Finding& streams);

    /// Reads a good chunk's header again, and leaves the input at its body.
    ChunkMap::Found open(const Finding& finding);
    Chunk open_cited(uint64_t position, uint32_t own_checksum);

    void write_chunk(const ChunkMap::Found& found, Bytes original);
    void write(Bytes bytes);
    /// Writes zeros for lost bytes, and reports them.
    void fill(uint64_t size);
    void note_loss(Range range);

    Input input_;
    StreamTrees trees_;
    Sink& out_;
    uint64_t max_output_;
    SalvageReport& report_;
    ChunkMap* map_;
    size_t largest_chunk_;
    /// How many more lost chunks may be filled with zeros. Each had a header in the input, so the
    /// input's size bounds their number, whatever a forged position or total claims.
    uint64_t chunks_to_fill_;
    uint64_t explained_ = 0;       ///< The input up to here belongs to the streams restored so far.
    FoundStream good_chunks_;      ///< Those of the current stream, sorted by position.
    uint64_t stream_position_ = 0; ///< Where the current stream starts in the output.
    ChunkAssembler assembler_;
    std::vector<uint8_t> zeros_;
};

} // namespace huff::detail
