#include "stream/read/stream_reader.hpp"

#include <string>
#include <utility>

namespace huff::detail {
namespace {

/// A shorter chunk decodes in about the time that it takes to start a thread.
constexpr size_t min_size_for_a_thread = chunk_size / 4;

/// What a thread takes to decode chunks larger than chunk_size.
constexpr uint64_t memory_for_large_chunks = uint64_t{128} << 20;

} // namespace

void check_window_limit(const StreamHeader& stream, const Options& options) {
    if (stream.window > options.window_limit) {
        throw Error(ErrorCode::window_limit, "its window of " + std::to_string(stream.window) +
                                                 " bytes passes the limit of " +
                                                 std::to_string(options.window_limit));
    }
}

StreamReader::StreamReader(Input& input, ChunkOutput output, Workspace& workspace)
    : input_(input), output_(output), workspace_(workspace), window_(input, workspace.ring()),
      jobs_(slot_count(workspace.threads())), threads_(workspace.threads()) {
    input.set_gate([&workspace](Source& source) {
        return workspace.pipeline().wait_for(source) != Pipeline::Waited::failed;
    });
}

void StreamReader::run(const NextChunk& next_chunk) {
    next_chunk_ = &next_chunk;
    workspace_.pipeline().run(*this, threads_);
    // No job may be under way while the window's memory or the number of threads changes.
    while (arriving_ && !is_set_up_for(arriving_->stream)) {
        set_up_for(arriving_->stream);
        workspace_.pipeline().run(*this, threads_);
    }
}

unsigned StreamReader::threads_for(const StreamHeader& stream) const {
    return stream.chunk_capacity == chunk_size
               ? workspace_.threads()
               : workspace_.threads_that_fit(memory_for_large_chunks, stream.window);
}

bool StreamReader::is_set_up_for(const StreamHeader& stream) const {
    return (stream.window == 0 && stream.chunk_capacity == chunk_size) ||
           (stream.window == set_up_for_.window &&
            stream.chunk_capacity == set_up_for_.chunk_capacity);
}

void StreamReader::set_up_for(const StreamHeader& stream) {
    check_window_limit(stream, workspace_.options());
    set_up_for_ = stream;
    threads_ = threads_for(stream);
    window_.set_up_for(stream, slot_count(threads_));
}

Steps::Fetched StreamReader::fetch(size_t slot) {
    try {
        if (!arriving_) {
            arriving_ = (*next_chunk_)();
        }
    } catch (const Stalled&) {
        return Fetched::nothing;
    }
    if (!arriving_ || !is_set_up_for(arriving_->stream)) {
        return Fetched::nothing;
    }
    const std::optional<Bytes> taken = take_body(slot);
    if (!taken) {
        return Fetched::nothing;
    }
    Job& job = jobs_[slot];
    job.chunk = *std::exchange(arriving_, std::nullopt);
    job.own = std::make_shared<OwnBytes>();
    job.own->memory = std::move(arriving_memory_);
    const Bytes body = whole_body(job.chunk.header, *taken);
    try {
        job.is_unreadable = false;
        job.body = parse_body(job.chunk.header, body);
    } catch (const Error&) {
        if (!output_.is_before_range(job.chunk)) {
            throw;
        }
        job.is_unreadable = true;
        return Fetched::small;
    }
    enter_window(job, slot);
    return job.chunk.header.size >= min_size_for_a_thread ? Fetched::large : Fetched::small;
}

/// A stored chunk from a pipe goes straight into the window.
std::optional<Bytes> StreamReader::take_body(size_t slot) {
    const ChunkHeader& header = arriving_->header;
    if (header.coded_size != 0 || !arriving_->can_be_cited() || input_.can_reread()) {
        return input_.try_take(header.body_size(), workspace_.slot(slot).body);
    }
    if (!arriving_memory_) {
        arriving_memory_ = window_.allocate(header.size);
    }
    return input_.try_take(bytes_of(arriving_memory_));
}

/// Finds the chunk's sources, and a place for its own bytes that lasts as long as they are needed.
void StreamReader::enter_window(Job& job, size_t slot) {
    const Chunk& chunk = job.chunk;
    window_.move_to(chunk);
    if (!output_.is_before_range(chunk)) {
        window_.find_sources(chunk, job.body, job.sources);
    }

    OwnBytes& own = *job.own;
    own.bytes = chunk.header.has_copies ? MutableBytes{} : output_.place_of(chunk);
    const bool is_in_output = !own.bytes.empty();
    job.is_kept =
        chunk.can_be_cited() && (is_in_output || window_.is_worth_keeping(chunk.header.number));
    if (!is_in_output) {
        if (!own.memory && (job.is_kept || chunk.header.has_copies)) {
            own.memory = window_.allocate(job.body.own.size);
        }
        own.bytes = own.memory ? bytes_of(own.memory)
                               : workspace_.slot(slot).original.get(job.body.own.size);
    }
    if (chunk.can_be_cited()) {
        window_.add(chunk, job.body, job.is_kept ? job.own : nullptr);
    }
}

void StreamReader::decode_own(Job& job, size_t worker) {
    const MutableBytes place = job.own->bytes;
    job.original =
        decode_own_bytes(job.chunk, job.body, place, workspace_.decoder(worker), observers_.block);
    // Stored bytes that only a sink wants are written from where they lie.
    if ((job.is_kept || output_.is_memory()) && job.original.data() != place.data()) {
        copy_bytes(job.original, place.data());
    }
    job.own->ready = true;
}

void StreamReader::process(size_t slot, size_t worker) {
    Job& job = jobs_[slot];
    const Chunk& chunk = job.chunk;
    job.assembled = {};
    if (output_.is_before_range(chunk)) {
        try {
            if (!job.is_unreadable && job.is_kept) {
                decode_own(job, worker);
            }
        } catch (const Error&) {
            job.own->failure = std::current_exception(); // It matters only if it is cited.
        }
        return;
    }
    decode_own(job, worker);
    if (observers_.chunk) {
        observers_.chunk(chunk, job.body);
    }
    if (!chunk.header.has_copies) {
        return;
    }
    job.sources.fetch_missing(input_, chunk.stream, workspace_.decoder(worker));
    read_copies(job.body, chunk.header.size, workspace_.decoder(worker), job.copies);
    job.assembled = output_.place_of(chunk);
    if (job.assembled.empty()) {
        job.assembled = workspace_.slot(slot).original.get(chunk.header.size);
    }
    place_own_bytes(job.copies, job.original, job.assembled);
    // Rather than wait for a source that another thread is still decoding, leave it to deliver().
    if (job.sources.are_ready()) {
        place_copies(job);
    }
}

void StreamReader::place_copies(Job& job) {
    job.sources.place(job.copies, job.assembled);
    job.original = std::exchange(job.assembled, {});
    verify_chunk(job.chunk.header, job.original);
}

void StreamReader::deliver(size_t slot) {
    Job& job = jobs_[slot];
    if (!job.assembled.empty()) {
        place_copies(job);
    }
    if (!output_.is_before_range(job.chunk)) {
        output_.write(job.chunk, job.original);
    }
    job.sources.clear();
    job.own.reset();
}

} // namespace huff::detail
