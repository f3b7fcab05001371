#include "stream/write/chunk_encoder.hpp"

namespace huff::detail {

ChunkEncoder::ChunkEncoder(StreamPlan plan, Workspace& workspace, size_t jobs)
    : plan_(std::move(plan)), workspace_(workspace) {
    if (plan_.header.window > 0) {
        finder_.emplace(plan_.header, plan_.options.level, jobs, workspace.ring());
    }
}

CodedChunk ChunkEncoder::encode(const OriginalChunk& chunk, FarFinder::Job& job, size_t worker,
                                MutableBytes space) {
    // A coded size takes up to two bytes more to write down than "stored" does.
    constexpr size_t min_saving = 3;
    const size_t size = chunk.bytes.size();
    assert(size <= plan_.header.chunk_capacity && space.size() >= size);
    CodedChunk coded{{.number = chunk.number,
                      .size = size,
                      .checksum = chunk_checksum(chunk.bytes, chunk.number)},
                     chunk.bytes};
    if (size <= min_saving) {
        return coded;
    }
    Options options = plan_.options;
    if (finder_ && (chunk.number > 0 || size == plan_.header.chunk_capacity)) {
        finder_->divide(chunk, coded.header.checksum, job);
        coded.header.has_copies = !job.division.copies.empty();
        if (job.has_time_to_spare && options.level == Level::normal) {
            options.level = Level{4};
        }
    }
    BlockEncoder& encoder = workspace_.encoder(worker);
    ByteWriter out(space.first(size - (coded.header.has_copies ? 1 : min_saving)));
    if (coded.header.has_copies) {
        write_copies(job.division, chunk.number, encoder, out);
        write_coded_or_stored(job.division.own, options, encoder, out);
        assert(!out.overflowed());
    } else if (plan_.header.tree) {
        BlockEncoder::encode_with_stream_tree(chunk.bytes, *plan_.header.tree, out);
    } else {
        const unsigned version = encoder.encode(chunk.bytes, options, out);
        coded.version = out.overflowed() ? 1 : version;
    }
    coded.cutters = encoder.take_cutters();
    if (!out.overflowed()) {
        coded.header.coded_size = out.size();
        coded.body = out.written();
    }
    return coded;
}

void ChunkEncoder::abandon(uint64_t number) {
    if (finder_) {
        finder_->abandon(number);
    }
}

} // namespace huff::detail
