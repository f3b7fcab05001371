#include "stream/write/chunk_encoder.hpp"

namespace huff::detail {

ChunkEncoder::ChunkEncoder(StreamSettings settings, Workspace& workspace, size_t jobs)
    : settings_(std::move(settings)), workspace_(workspace) {
    if (settings_.header.window > 0) {
        finder_.emplace(settings_.header, settings_of(settings_.options.level).far_search, jobs,
                        workspace.ring());
    }
}

CodedChunk ChunkEncoder::encode(const OriginalChunk& chunk, FarFinder::ChunkState& far,
                                size_t worker, MutableBytes space) {
    // A coded size takes up to two bytes more to write down than "stored" does.
    constexpr size_t min_saving = 3;
    const size_t size = chunk.bytes.size();
    assert(size <= settings_.header.chunk_capacity && space.size() >= size);
    CodedChunk coded{{.number = chunk.number,
                      .size = size,
                      .checksum = chunk_checksum(chunk.bytes, chunk.number)},
                     chunk.bytes};
    if (size <= min_saving) {
        return coded;
    }
    Options options = settings_.options;
    if (finder_ && (chunk.number > 0 || size == settings_.header.chunk_capacity)) {
        finder_->divide(chunk, coded.header.checksum, far);
        coded.header.has_copies = !far.division.copies.empty();
        if (far.has_time_to_spare) {
            options.level = effort_of(options.level).with_time_to_spare.value_or(options.level);
        }
    }
    BlockEncoder& encoder = workspace_.encoder(worker);
    ByteWriter out(space.first(size - (coded.header.has_copies ? 1 : min_saving)));
    if (coded.header.has_copies) {
        write_copies(far.division, chunk.number, encoder, out);
        write_coded_or_stored(far.division.own, options, encoder, out);
        assert(!out.overflowed());
    } else if (settings_.header.tree) {
        BlockEncoder::encode_with_stream_tree(chunk.bytes, *settings_.header.tree, out);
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
