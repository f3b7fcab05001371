// Decodes chunks in parallel and delivers their bytes in order.
#pragma once

#include "stream/far/window.hpp"
#include "stream/read/chunk.hpp"
#include "stream/read/lookahead.hpp"
#include "stream/workspace.hpp"

#include <huff/range.hpp>

#include <functional>
#include <vector>

namespace huff::detail {

class StreamReader final : private Stages {
public:
    /// Leaves the input at the body of the chunk that it returns; nothing ends the run.
    using NextChunk = std::function<std::optional<Chunk>()>;

    /// Told how each chunk was coded.
    struct Observers {
        BlockDecoder::Observer block;
        std::function<void(const Chunk&, const ChunkBody&)> chunk;
    };

    /// Writes what lies within `range` to `out`. Chunks before the range serve only as sources of
    /// far copies, and those that no later chunk cites may be left out.
    StreamReader(Input& input, Sink& out, Workspace& workspace, Range range = {});
    /// Decodes straight into `out`.
    StreamReader(Input& input, MutableBytes out, Workspace& workspace);

    /// Only for a workspace with one thread.
    void set_observers(Observers observers) { observers_ = std::move(observers); }

    /// Also ends when the input stalls. The next run then goes on from there.
    void run(const NextChunk& next_chunk);

    [[nodiscard]] uint64_t written() const { return written_; }
    /// The chunk, if the last run stalled between its header and the end of its body.
    [[nodiscard]] const std::optional<Chunk>& arriving() const { return arriving_; }

    /// How many threads decode a stream.
    [[nodiscard]] unsigned threads_for(const StreamHeader& stream) const;

private:
    /// A chunk that a job copies from.
    struct Cited {
        Window::Entry entry;
        size_t expired_size = 0;
        bool must_be_decoded = false; ///< It was not kept, and this job is the first to need it.
    };

    struct Job {
        Chunk chunk;
        ChunkBody body;
        bool is_unreadable = false; ///< A chunk before the range, whose body cannot be parsed.
        std::shared_ptr<Window::Content> content;
        bool is_kept = false; ///< Whether the window has the content too.
        std::vector<Cited> sources;
        std::vector<Copy> copies;
        MutableBytes assembled; ///< Empty unless copies have yet to be placed in it.
        Bytes original;
    };

    StreamReader(Input& input, Workspace& workspace);

    [[nodiscard]] bool is_set_up_for(const StreamHeader& stream) const;
    void set_up_for(const StreamHeader& stream);

    [[nodiscard]] bool is_before_range(const Chunk& chunk) const {
        return chunk.end() <= range_.offset && chunk.position < range_.offset;
    }
    /// The chunk's place in the caller's memory, or nothing if it has none.
    [[nodiscard]] MutableBytes place_of(const Chunk& chunk) const;
    std::optional<Bytes> take_body(size_t slot);
    void find_sources(Job& job);
    [[nodiscard]] bool is_worth_keeping(uint64_t number);
    void enter_window(Job& job, size_t slot);
    void decode_own(Job& job, size_t worker);
    void decode_again(const Window::Entry& entry, const StreamHeader& stream, size_t worker);
    void write_out(const Job& job);
    static void place_copies(Job& job);

    Fetched fetch(size_t slot) override;
    void process(size_t slot, size_t worker) override;
    void deliver(size_t slot) override;

    Input& input_;
    Sink* sink_ = nullptr;
    MutableBytes memory_;
    Range range_;
    Workspace& workspace_;
    Observers observers_;
    Pool pool_; // It must outlive the jobs and the window.
    std::vector<Job> jobs_;
    std::optional<Chunk> arriving_; // Its header has been read, but not all of its body.
    Pool::Piece arriving_memory_;   // For the window, if the body is read straight into it.
    const NextChunk* next_chunk_ = nullptr;
    uint64_t written_ = 0;

    StreamHeader set_up_for_; // The threads and the pool suit its window and its chunks.
    unsigned threads_;
    Lookahead lookahead_;
    Window window_;
    std::optional<uint64_t> window_stream_; // Where the stream in the window starts.
};

/// Where `range` ends, without wrapping.
constexpr uint64_t end_of(Range range) {
    return range.length > unlimited - range.offset ? unlimited : range.offset + range.length;
}

/// Throws ErrorCode::window_limit if the options do not allow the stream's window.
void check_window_limit(const StreamHeader& stream, const Options& options);

/// Writes as much of `bytes` as `limit` allows on top of `written`, and fails if that is not all.
void write_within_limit(Bytes bytes, Sink& out, uint64_t& written, uint64_t limit);

} // namespace huff::detail
