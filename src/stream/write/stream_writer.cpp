#include "stream/write/stream_writer.hpp"

#include <string>

namespace huff::detail {

void check_options(const Options& options) {
    if (options.stride > max_stride) {
        throw Error(ErrorCode::invalid_argument,
                    "the stride must be at most " + std::to_string(max_stride));
    }
    if (options.level < Level::fast || options.level > Level::best) {
        throw Error(ErrorCode::invalid_argument, "unknown level");
    }
}

Bytes encode_body(Bytes chunk, const Options& options, const Code* tree, BlockEncoder& encoder,
                  ChunkHeader& header, MutableBytes space) {
    // A coded size takes up to two bytes more to write down than "stored" does.
    constexpr size_t min_saving = 3;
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

StreamWriter::StreamWriter(Sink& out, const Options& options, StreamHeader header)
    : out_(out), options_(options), framer_(std::move(header)) {
    check_options(options);
    options_.threads = resolve_threads(options.threads);
    jobs_.resize(slot_count(options_.threads));
    encoders_.resize(options_.threads);
}

void StreamWriter::add(Input& input) {
    input_ = &input;
    run_pipeline(*this, options_.threads);
}

Totals StreamWriter::finish() {
    out_.write(std::as_bytes(framer_.ending()));
    return framer_.totals();
}

Stages::Fetched StreamWriter::fetch(size_t slot) {
    Job& job = jobs_[slot];
    job.original = input_->take(chunk_size, job.input_space);
    if (job.original.empty() && fetched_ > 0) { // An empty input still gets its chunk.
        return Fetched::nothing;
    }
    job.header.number = fetched_++;
    return job.original.size() == chunk_size ? Fetched::large : Fetched::small;
}

void StreamWriter::process(size_t slot, size_t worker) {
    Job& job = jobs_[slot];
    const MutableBytes space = job.output_space.get(headroom + job.original.size());
    job.coded_body = space.data() + headroom;
    job.body = encode_body(job.original, options_, framer_.tree(), encoders_[worker], job.header,
                           space.subspan(headroom));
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
