#include "stream/read/stream_reader.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace huff::detail {
namespace {

/// A shorter chunk decodes in about the time that it takes to start a thread.
constexpr size_t min_size_for_a_thread = chunk_size / 4;

} // namespace

void write_within_limit(Bytes bytes, Sink& out, uint64_t& written, uint64_t limit) {
    assert(written <= limit);
    const auto allowed = static_cast<size_t>(std::min<uint64_t>(bytes.size(), limit - written));
    if (allowed > 0) {
        out.write(std::as_bytes(bytes.first(allowed)));
        written += allowed;
    }
    if (allowed < bytes.size()) {
        fail_output_limit(limit);
    }
}

StreamReader::StreamReader(Input& input, Workspace& workspace)
    : input_(input), workspace_(workspace), jobs_(slot_count(workspace.threads())) {
    input.set_gate([&workspace](Source& source) {
        return workspace.pipeline().wait_for(source) != Pipeline::Waited::failed;
    });
}

StreamReader::StreamReader(Input& input, Sink& out, Workspace& workspace, Range range)
    : StreamReader(input, workspace) {
    sink_ = &out;
    range_ = range;
}

StreamReader::StreamReader(Input& input, MutableBytes out, Workspace& workspace)
    : StreamReader(input, workspace) {
    memory_ = out;
}

void StreamReader::run(const NextChunk& next_chunk) {
    next_chunk_ = &next_chunk;
    workspace_.pipeline().run(*this, workspace_.threads());
}

Stages::Fetched StreamReader::fetch(size_t slot) {
    try {
        if (!arriving_) {
            arriving_ = (*next_chunk_)();
        }
    } catch (const Stalled&) {
        return Fetched::nothing;
    }
    if (!arriving_) {
        return Fetched::nothing;
    }
    const std::optional<Bytes> body =
        input_.try_take(arriving_->header.body_size(), workspace_.slot(slot).body);
    if (!body) {
        return Fetched::nothing;
    }
    Job& job = jobs_[slot];
    job.chunk = *std::exchange(arriving_, std::nullopt);
    job.body = whole_body(job.chunk.header, *body);
    return job.chunk.header.size >= min_size_for_a_thread ? Fetched::large : Fetched::small;
}

void StreamReader::process(size_t slot, size_t worker) {
    Job& job = jobs_[slot];
    const Chunk& chunk = job.chunk;
    const uint64_t max_output = workspace_.options().max_output;
    // A chunk that does not fit is decoded all the same, in case its size is what is damaged.
    const bool in_place =
        sink_ == nullptr && chunk.end() <= std::min<uint64_t>(memory_.size(), max_output);
    const MutableBytes space =
        in_place ? memory_.subspan(static_cast<size_t>(chunk.position), chunk.header.size)
                 : workspace_.slot(slot).original.get(chunk.header.size);
    job.original = decode_chunk(chunk, job.body, space, workspace_.decoder(worker));
    if (in_place && job.original.data() != space.data()) {
        copy_bytes(job.original, space.data());
    }
}

void StreamReader::deliver(size_t slot) {
    const Job& job = jobs_[slot];
    const Chunk& chunk = job.chunk;
    const uint64_t max_output = workspace_.options().max_output;
    if (sink_ != nullptr) {
        const auto offset_of = [&chunk](uint64_t position) {
            return static_cast<size_t>(std::clamp(position, chunk.position, chunk.end()) -
                                       chunk.position);
        };
        write_within_limit(
            job.original.first(offset_of(end_of(range_))).subspan(offset_of(range_.offset)), *sink_,
            written_, max_output);
    } else if (chunk.end() > max_output) {
        fail_output_limit(max_output);
    } else if (chunk.end() > memory_.size()) {
        fail_output_too_small();
    } else {
        written_ = chunk.end();
    }
}

} // namespace huff::detail
