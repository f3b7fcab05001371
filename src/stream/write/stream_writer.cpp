#include "stream/write/stream_writer.hpp"

#include <cassert>

namespace huff::detail {
namespace {

unsigned threads_for(const StreamSettings& settings, const Workspace& workspace) {
    const StreamHeader& header = settings.header;
    return header.chunk_capacity == chunk_size
               ? workspace.threads()
               : workspace.threads_that_fit(settings_of(settings.options.level).thread_memory,
                                            header.window);
}

} // namespace

StreamWriter::StreamWriter(Sink& out, Workspace& workspace, StreamSettings settings)
    : out_(out), workspace_(workspace), threads_(threads_for(settings, workspace)),
      framer_(settings), jobs_(slot_count(threads_)),
      encoder_(std::move(settings), workspace, jobs_.size()) {}

void StreamWriter::continue_after(const Trailer& written) {
    framer_.continue_after(written);
    next_number_ = written.units();
}

void StreamWriter::add(Input& input, bool lasting) {
    assert(summary().total % chunk_capacity() == 0);
    input_ = &input;
    lasting_ = lasting;
    input.set_gate([this](Source& source) {
        return workspace_.pipeline().wait_for(source) != Pipeline::Waited::failed;
    });
    workspace_.pipeline().run(*this, threads_);
}

Totals StreamWriter::finish() {
    out_.write(std::as_bytes(framer_.ending()));
    return framer_.totals();
}

Steps::Fetched StreamWriter::fetch(size_t slot) {
    const Bytes chunk = input_->take(chunk_capacity(), workspace_.slot(slot).original);
    if (chunk.empty() && next_number_ > 0) { // An empty input still gets its chunk.
        return Fetched::nothing;
    }
    // Input in memory is either lasting, or a buffer that is about to be filled again.
    const bool may_reread = encoder_.settings().header.window > 0 && chunk.size() == chunk_size &&
                            !input_->is_in_memory() && input_->can_reread();
    jobs_[slot].original = {chunk, next_number_, lasting_, may_reread ? input_ : nullptr};
    next_number_ += chunk_capacity() / chunk_size;
    if (chunk.size() < chunk_capacity()) {
        return Fetched::small;
    }
    return input_->has_more() ? Fetched::large_and_more : Fetched::large;
}

void StreamWriter::process(size_t slot, size_t worker) {
    Job& job = jobs_[slot];
    try {
        const MutableBytes space =
            workspace_.slot(slot).body.get(headroom + job.original.bytes.size());
        job.coded_body = space.data() + headroom;
        job.coded = encoder_.encode(job.original, job.far, worker, space.subspan(headroom));
    } catch (...) {
        encoder_.abandon(job.original.number);
        throw;
    }
}

void StreamWriter::deliver(size_t slot) {
    const Job& job = jobs_[slot];
    cutters_.add(job.coded.cutters);
    const Bytes head = framer_.before(job.coded);
    if (job.coded.header.coded_size != 0 && head.size() <= headroom) {
        uint8_t* const start = job.coded_body - head.size();
        copy_bytes(head, start);
        out_.write(std::as_bytes(Bytes(start, head.size() + job.coded.body.size())));
    } else {
        out_.write(std::as_bytes(head));
        out_.write(std::as_bytes(job.coded.body));
    }
}

} // namespace huff::detail
