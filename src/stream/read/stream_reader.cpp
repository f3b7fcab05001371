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
    : input_(input), workspace_(workspace), jobs_(slot_count(workspace.threads())),
      threads_(workspace.threads()) {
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
    // The oldest job reads a whole window back, while all later ones add their own bytes. A chunk
    // that is read again needs all its room, even if only its end is still in the window.
    workspace_.ring().reset(stream.window + chunk_size +
                                slot_count(threads_) * stream.chunk_capacity,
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
    job.own_space = std::exchange(arriving_space_, {});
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

/// Most chunks of most files are never cited, and keeping one costs nearly half as much as decoding
/// it. So one without copies is decoded again if need be. Larger chunks decode too slowly for that.
bool StreamReader::can_leave_unkept(const Chunk& chunk) {
    return !chunk.header.has_copies && chunk.header.size == chunk_size && input_.can_reread();
}

std::optional<Bytes> StreamReader::take_body(size_t slot) {
    const ChunkHeader& header = arriving_->header;
    if (header.coded_size != 0 || !arriving_->can_be_cited() || !place_of(*arriving_).empty() ||
        can_leave_unkept(*arriving_)) {
        return input_.try_take(header.body_size(), workspace_.slot(slot).body);
    }
    if (arriving_space_.empty()) {
        arriving_space_ = workspace_.ring().take(header.size);
    }
    return input_.try_take(arriving_space_);
}

/// Finds the chunk's sources, and a place for its own bytes that lasts as long as they are needed.
void StreamReader::enter_window(Job& job, size_t slot) {
    const Chunk& chunk = job.chunk;
    if (chunk.stream.window > 0 && window_stream_ != chunk.stream_position()) {
        window_stream_ = chunk.stream_position();
        window_.reset(chunk.stream.window);
    }
    job.sources.clear();
    job.to_reread.clear();
    if (!is_before_range(chunk)) {
        for (const Citation& citation : job.body.citations) {
            job.sources.push_back(window_.find(citation));
            Window::Entry& entry = *job.sources.back().entry;
            if (const std::optional<uint64_t> position = std::exchange(entry.body_position, {})) {
                job.to_reread.emplace_back(&entry, *position);
            }
        }
    }
    const Citation name{chunk.header.number, job.body.own_checksum};
    if (chunk.can_be_cited() && can_leave_unkept(chunk)) {
        const auto entry = window_.add(name, workspace_.ring().take(chunk.header.size));
        entry->header = chunk.header;
        entry->body_position = input_.position() - chunk.header.body_size();
        job.entry = nullptr;
        job.own_space = workspace_.slot(slot).original.get(chunk.header.size);
        return;
    }
    if (job.own_space.empty() && !chunk.header.has_copies) {
        job.own_space = place_of(chunk);
    }
    if (job.own_space.empty()) {
        job.own_space = chunk.can_be_cited() || chunk.header.has_copies
                            ? workspace_.ring().take(job.body.own.size)
                            : workspace_.slot(slot).original.get(job.body.own.size);
    }
    job.entry = chunk.can_be_cited() ? window_.add(name, job.own_space) : nullptr;
}

void StreamReader::decode_own(Job& job, size_t worker) {
    job.original = decode_own_bytes(job.chunk, job.body, job.own_space, workspace_.decoder(worker),
                                    observers_.block);
    if ((job.entry || sink_ == nullptr) && job.original.data() != job.own_space.data()) {
        copy_bytes(job.original, job.own_space.data());
    }
    if (job.entry) {
        job.entry->ready = true;
    }
}

void StreamReader::reread_sources(const Job& job, size_t worker) {
    Buffer<> space;
    for (const auto& [entry, position] : job.to_reread) {
        const ChunkHeader& header = entry->header;
        const MutableBytes body =
            header.coded_size == 0 ? entry->own : space.get(header.coded_size);
        if (!input_.reread(position, body)) {
            fail_truncated();
        }
        decode_own_bytes({header, job.chunk.stream}, parse_body(header, body), entry->own,
                         workspace_.decoder(worker));
        entry->ready = true;
    }
}

void StreamReader::process(size_t slot, size_t worker) {
    Job& job = jobs_[slot];
    const Chunk& chunk = job.chunk;
    job.assembled = {};
    if (is_before_range(chunk)) {
        try {
            if (!job.is_unreadable && job.entry) {
                decode_own(job, worker);
            }
        } catch (const Error&) {
            job.entry->failure = std::current_exception(); // It matters only if it is cited.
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
    reread_sources(job, worker);
    read_copies(job.body, chunk.header.size, workspace_.decoder(worker), job.copies);
    job.assembled = place_of(chunk);
    if (job.assembled.empty()) {
        job.assembled = workspace_.slot(slot).original.get(chunk.header.size);
    }
    place_own_bytes(job.copies, job.original, job.assembled);
    // Rather than wait for a source that another thread is still decoding, leave it to deliver().
    if (std::ranges::all_of(job.sources,
                            [](const auto& source) { return source.entry->ready.load(); })) {
        place_copies(job);
    }
}

void StreamReader::place_copies(Job& job) {
    for (const Window::Source& source : job.sources) {
        if (!source.entry->ready) {
            std::rethrow_exception(source.entry->failure);
        }
    }
    for (const Copy& copy : job.copies) {
        place_copy(copy, job.sources[copy.source].bytes, job.assembled);
    }
    job.original = std::exchange(job.assembled, {});
    verify_chunk(job.chunk.header, job.original);
}

void StreamReader::deliver(size_t slot) {
    Job& job = jobs_[slot];
    if (is_before_range(job.chunk)) {
        return;
    }
    if (!job.assembled.empty()) {
        place_copies(job);
    }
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
