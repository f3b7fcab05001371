#include "stream/read/stream_reader.hpp"

#include <algorithm>
#include <cassert>
#include <string>
#include <utility>

namespace huff::detail {
namespace {

/// A shorter chunk decodes in about the time that it takes to start a thread.
constexpr size_t min_size_for_a_thread = chunk_size / 4;

/// What a thread takes to decode chunks larger than chunk_size.
constexpr uint64_t memory_for_large_chunks = uint64_t{128} << 20;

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

void check_window_limit(const StreamHeader& stream, const Options& options) {
    if (stream.window > options.window_limit) {
        throw Error(ErrorCode::window_limit, "its window of " + std::to_string(stream.window) +
                                                 " bytes passes the limit of " +
                                                 std::to_string(options.window_limit));
    }
}

StreamReader::StreamReader(Input& input, Workspace& workspace)
    : input_(input), workspace_(workspace), pool_(workspace.ring()),
      jobs_(slot_count(workspace.threads())), threads_(workspace.threads()), lookahead_(input) {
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
    window_.reset(0);
    // The oldest job reads a whole window back, while all later ones add their own bytes. A chunk
    // takes all its room, even if only its end is still in the window.
    pool_.reset(stream.window + (1 + slot_count(threads_)) * stream.chunk_capacity,
                stream.chunk_capacity);
}

MutableBytes StreamReader::place_of(const Chunk& chunk) const {
    const uint64_t end = std::min<uint64_t>(memory_.size(), workspace_.options().max_output);
    // A chunk that does not fit is decoded all the same, in case its size is what is damaged.
    return chunk.end() <= end
               ? memory_.subspan(static_cast<size_t>(chunk.position), chunk.header.size)
               : MutableBytes{};
}

Stages::Fetched StreamReader::fetch(size_t slot) {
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
    job.content = std::make_shared<Window::Content>();
    job.content->memory = std::move(arriving_memory_);
    const Bytes body = whole_body(job.chunk.header, *taken);
    try {
        job.is_unreadable = false;
        job.body = parse_body(job.chunk.header, body);
    } catch (const Error&) {
        if (!is_before_range(job.chunk)) {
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
        arriving_memory_ = pool_.take(header.size);
    }
    return input_.try_take(bytes_of(arriving_memory_));
}

/// Most chunks of most files are never cited, and keeping one costs nearly half as much as decoding
/// it. So where it could be decoded again, it is kept only while a citation is expected.
bool StreamReader::is_worth_keeping(uint64_t number) {
    return !input_.can_reread() || lookahead_.expects_citation_of(number);
}

void StreamReader::find_sources(Job& job) {
    for (const Citation& citation : job.body.citations) {
        Window::Entry& entry = window_.find(citation);
        const bool must_be_decoded = entry.content == nullptr;
        if (must_be_decoded) {
            entry.content = std::make_shared<Window::Content>();
            entry.content->memory = pool_.take(entry.size);
            entry.content->own = bytes_of(entry.content->memory);
        }
        job.sources.push_back({entry, window_.expired_size(entry), must_be_decoded});
        if (entry.content->memory && !is_worth_keeping(citation.number)) {
            entry.content.reset();
        }
    }
}

/// Finds the chunk's sources, and a place for its own bytes that lasts as long as they are needed.
void StreamReader::enter_window(Job& job, size_t slot) {
    const Chunk& chunk = job.chunk;
    const size_t own_size = job.body.own.size;
    if (chunk.stream.window > 0 && window_stream_ != chunk.stream_position()) {
        window_stream_ = chunk.stream_position();
        window_.reset(chunk.stream.window);
    }
    if (!is_before_range(chunk)) {
        if (chunk.stream.window > 0 && input_.can_reread()) {
            lookahead_.move_past(chunk, own_size);
        }
        find_sources(job);
    }

    Window::Content& content = *job.content;
    content.own = chunk.header.has_copies ? MutableBytes{} : place_of(chunk);
    const bool is_in_output = !content.own.empty();
    job.is_kept = chunk.can_be_cited() && (is_in_output || is_worth_keeping(chunk.header.number));
    if (!is_in_output) {
        if (!content.memory && (job.is_kept || chunk.header.has_copies)) {
            content.memory = pool_.take(own_size);
        }
        content.own = content.memory ? bytes_of(content.memory)
                                     : workspace_.slot(slot).original.get(own_size);
    }
    if (chunk.can_be_cited()) {
        window_.add({.name = {chunk.header.number, job.body.own_checksum},
                     .size = own_size,
                     .content = job.is_kept ? job.content : nullptr,
                     .header = chunk.header,
                     .body_position = input_.position() - chunk.header.body_size()});
    }
}

void StreamReader::decode_own(Job& job, size_t worker) {
    Window::Content& content = *job.content;
    job.original = decode_own_bytes(job.chunk, job.body, content.own, workspace_.decoder(worker),
                                    observers_.block);
    if ((job.is_kept || sink_ == nullptr) && job.original.data() != content.own.data()) {
        copy_bytes(job.original, content.own.data());
    }
    content.ready = true;
}

void StreamReader::decode_again(const Window::Entry& entry, const StreamHeader& stream,
                                size_t worker) {
    Window::Content& content = *entry.content;
    Buffer<> space;
    const MutableBytes bytes = space.get(entry.header.body_size());
    if (input_.reread(entry.body_position, bytes) < bytes.size()) {
        fail_truncated();
    }
    const ChunkBody body = parse_body(entry.header, bytes);
    require(body.own.size == entry.size && body.own_checksum == entry.name.own_checksum,
            "the input has changed since it was first read");
    const Bytes own =
        decode_own_bytes({entry.header, stream}, body, content.own, workspace_.decoder(worker));
    if (body.own.is_stored()) {
        copy_bytes(own, content.own.data());
    }
    content.ready = true;
}

void StreamReader::process(size_t slot, size_t worker) {
    Job& job = jobs_[slot];
    const Chunk& chunk = job.chunk;
    job.assembled = {};
    if (is_before_range(chunk)) {
        try {
            if (!job.is_unreadable && job.is_kept) {
                decode_own(job, worker);
            }
        } catch (const Error&) {
            job.content->failure = std::current_exception(); // It matters only if it is cited.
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
    for (const Cited& source : job.sources) {
        if (source.must_be_decoded) {
            decode_again(source.entry, chunk.stream, worker);
        }
    }
    read_copies(job.body, chunk.header.size, workspace_.decoder(worker), job.copies);
    job.assembled = place_of(chunk);
    if (job.assembled.empty()) {
        job.assembled = workspace_.slot(slot).original.get(chunk.header.size);
    }
    place_own_bytes(job.copies, job.original, job.assembled);
    // Rather than wait for a source that another thread is still decoding, leave it to deliver().
    if (std::ranges::all_of(
            job.sources, [](const Cited& source) { return source.entry.content->ready.load(); })) {
        place_copies(job);
    }
}

void StreamReader::place_copies(Job& job) {
    for (const Cited& source : job.sources) {
        if (!source.entry.content->ready) {
            std::rethrow_exception(source.entry.content->failure);
        }
    }
    for (const Copy& copy : job.copies) {
        const Cited& source = job.sources[copy.source];
        place_copy(copy, {source.entry.content->own, source.expired_size}, job.assembled);
    }
    job.original = std::exchange(job.assembled, {});
    verify_chunk(job.chunk.header, job.original);
}

void StreamReader::deliver(size_t slot) {
    Job& job = jobs_[slot];
    if (!job.assembled.empty()) {
        place_copies(job);
    }
    if (!is_before_range(job.chunk)) {
        write_out(job);
    }
    job.sources.clear();
    job.content.reset();
}

void StreamReader::write_out(const Job& job) {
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
