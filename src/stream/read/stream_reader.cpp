#include "stream/read/stream_reader.hpp"

#include <algorithm>

namespace huff::detail {

void write_within_limit(Bytes bytes, Sink& out, uint64_t& written, uint64_t limit) {
    const auto allowed = static_cast<size_t>(std::min<uint64_t>(bytes.size(), limit - written));
    if (allowed > 0) {
        out.write(std::as_bytes(bytes.first(allowed)));
        written += allowed;
    }
    if (allowed < bytes.size()) {
        fail_output_limit(limit);
    }
}

StreamReader::StreamReader(Input& input, const Options& options)
    : input_(input), max_output_(options.max_output), threads_(resolve_threads(options.threads)),
      jobs_(slot_count(threads_)), decoders_(threads_) {}

StreamReader::StreamReader(Input& input, Sink& out, const Options& options, Range range)
    : StreamReader(input, options) {
    sink_ = &out;
    range_ = range;
}

StreamReader::StreamReader(Input& input, MutableBytes out, const Options& options)
    : StreamReader(input, options) {
    memory_ = out;
}

void StreamReader::run(const NextChunk& next_chunk) {
    next_chunk_ = &next_chunk;
    run_pipeline(*this, threads_);
}

Stages::Fetched StreamReader::fetch(size_t slot) {
    std::optional<Chunk> chunk = (*next_chunk_)();
    if (!chunk) {
        return Fetched::nothing;
    }
    Job& job = jobs_[slot];
    job.chunk = std::move(*chunk);
    job.body = take_body(job.chunk.header, input_, job.body_space);
    return job.chunk.header.size >= chunk_size / 4 ? Fetched::large : Fetched::small;
}

void StreamReader::process(size_t slot, size_t worker) {
    Job& job = jobs_[slot];
    const Chunk& chunk = job.chunk;
    // A chunk that does not fit is decoded all the same, in case its size is what is damaged.
    const bool in_place =
        sink_ == nullptr && chunk.end() <= std::min<uint64_t>(memory_.size(), max_output_);
    const MutableBytes space =
        in_place ? memory_.subspan(static_cast<size_t>(chunk.position), chunk.header.size)
                 : job.original_space.get(chunk.header.size);
    job.original = decode_chunk(chunk, job.body, space, decoders_[worker]);
    if (in_place && job.original.data() != space.data()) {
        copy_bytes(job.original, space.data());
    }
}

void StreamReader::deliver(size_t slot) {
    const Job& job = jobs_[slot];
    const Chunk& chunk = job.chunk;
    if (sink_ != nullptr) {
        const auto offset_of = [&chunk](uint64_t position) {
            return static_cast<size_t>(std::clamp(position, chunk.position, chunk.end()) -
                                       chunk.position);
        };
        write_within_limit(
            job.original.first(offset_of(end_of(range_))).subspan(offset_of(range_.offset)), *sink_,
            written_, max_output_);
    } else if (chunk.end() > max_output_) {
        fail_output_limit(max_output_);
    } else if (chunk.end() > memory_.size()) {
        fail_output_too_small();
    } else {
        written_ = chunk.end();
    }
}

} // namespace huff::detail
