#include "stream/write/stream_writer.hpp"

#include "planner/levels.hpp"

#include <cassert>
#include <string>

namespace huff::detail {

StreamHeader plan_stream(const Options& options) {
    if (options.stride > max_stride) {
        throw Error(ErrorCode::invalid_argument,
                    "the stride must be at most " + std::to_string(max_stride));
    }
    if (options.level < Level{} || options.level > Level::max) {
        throw Error(ErrorCode::invalid_argument, "the level must be from 1 to 10");
    }
    StreamHeader header;
    header.version = format_version_for(options);
    return header;
}

Bytes encode_body(Bytes chunk, const Options& options, const Code* tree, BlockEncoder& encoder,
                  ChunkHeader& header, MutableBytes space) {
    // A coded size takes up to two bytes more to write down than "stored" does.
    constexpr size_t min_saving = 3;
    assert(chunk.size() <= chunk_size && space.size() >= chunk.size());
    header.size = chunk.size();
    header.checksum = chunk_checksum(chunk, header.number);
    header.coded_size = 0;
    if (chunk.size() <= min_saving) {
        return chunk;
    }
    ByteWriter out(space.first(chunk.size() - min_saving));
    if (tree != nullptr) {
        BlockEncoder::encode_with_stream_tree(chunk, *tree, out);
    } else {
        encoder.encode(chunk, options, out);
    }
    if (out.overflowed()) {
        return chunk;
    }
    header.coded_size = out.size();
    return out.written();
}

StreamWriter::StreamWriter(Sink& out, Workspace& workspace, StreamHeader header)
    : out_(out), workspace_(workspace), framer_(std::move(header)),
      jobs_(slot_count(workspace.threads())) {}

void StreamWriter::add(Input& input) {
    assert(summary().total % chunk_size == 0);
    input_ = &input;
    input.set_gate([this](Source& source) {
        return workspace_.pipeline().wait_for(source) != Pipeline::Waited::failed;
    });
    workspace_.pipeline().run(*this, workspace_.threads());
}

Totals StreamWriter::finish() {
    out_.write(std::as_bytes(framer_.ending()));
    return framer_.totals();
}

Stages::Fetched StreamWriter::fetch(size_t slot) {
    Job& job = jobs_[slot];
    job.original = input_->take(chunk_size, workspace_.slot(slot).original);
    if (job.original.empty() && fetched_ > 0) { // An empty input still gets its chunk.
        return Fetched::nothing;
    }
    job.header.number = fetched_++;
    if (job.original.size() < chunk_size) {
        return Fetched::small;
    }
    return input_->has_more() ? Fetched::large_and_more : Fetched::large;
}

void StreamWriter::process(size_t slot, size_t worker) {
    Job& job = jobs_[slot];
    const MutableBytes space = workspace_.slot(slot).body.get(headroom + job.original.size());
    job.coded_body = space.data() + headroom;
    job.body = encode_body(job.original, workspace_.options(), framer_.tree(),
                           workspace_.encoder(worker), job.header, space.subspan(headroom));
}

void StreamWriter::deliver(size_t slot) {
    const Job& job = jobs_[slot];
    const Bytes head = framer_.before(job.header);
    if (job.header.coded_size != 0 && head.size() <= headroom) {
        uint8_t* const start = job.coded_body - head.size();
        copy_bytes(head, start);
        out_.write(std::as_bytes(Bytes(start, head.size() + job.body.size())));
    } else {
        out_.write(std::as_bytes(head));
        out_.write(std::as_bytes(job.body));
    }
}

} // namespace huff::detail
