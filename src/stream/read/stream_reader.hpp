// Decodes chunks in parallel and delivers their bytes in order.
#pragma once

#include "stream/read/chunk.hpp"
#include "stream/read/cited/window.hpp"
#include "stream/read/output.hpp"

#include "stream/workspace.hpp"

#include <huff/range.hpp>

#include <functional>
#include <vector>

namespace huff::detail {

class StreamReader final : private Steps {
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
    StreamReader(Input& input, Sink& out, Workspace& workspace, Range range = {})
        : StreamReader(input, {out, range, workspace.options().max_output}, workspace) {}
    /// Decodes straight into `out`.
    StreamReader(Input& input, MutableBytes out, Workspace& workspace)
        : StreamReader(input, ChunkOutput(out, workspace.options().max_output), workspace) {}

    /// Only for a workspace with one thread.
    void set_observers(Observers observers) { observers_ = std::move(observers); }

    /// Also ends when the input stalls. The next run then goes on from there.
    void run(const NextChunk& next_chunk);

    [[nodiscard]] uint64_t written() const { return output_.written(); }
    /// The chunk, if the last run stalled between its header and the end of its body.
    [[nodiscard]] const std::optional<Chunk>& arriving() const { return arriving_; }

    /// How many threads decode a stream.
    [[nodiscard]] unsigned threads_for(const StreamHeader& stream) const;

private:
    struct Job {
        Chunk chunk;
        ChunkBody body;
        bool is_unreadable = false; ///< A chunk before the range, whose body cannot be parsed.
        std::shared_ptr<OwnBytes> own;
        bool is_kept = false; ///< Whether the window has the own bytes too.
        Sources sources;
        std::vector<Copy> copies;
        MutableBytes assembled; ///< Empty unless copies have yet to be placed in it.
        Bytes original;
    };

    StreamReader(Input& input, ChunkOutput output, Workspace& workspace);

    [[nodiscard]] bool is_set_up_for(const StreamHeader& stream) const;
    void set_up_for(const StreamHeader& stream);

    std::optional<Bytes> take_body(size_t slot);
    void enter_window(Job& job, size_t slot);
    void decode_own(Job& job, size_t worker);
    static void place_copies(Job& job);

    Fetched fetch(size_t slot) override;
    void process(size_t slot, size_t worker) override;
    void deliver(size_t slot) override;

    Input& input_;
    ChunkOutput output_;
    Workspace& workspace_;
    Observers observers_;
    Window window_; // It must outlive the jobs.
    std::vector<Job> jobs_;
    std::optional<Chunk> arriving_;         // Its header has been read, but not all of its body.
    Allocator::Allocation arriving_memory_; // For the window, if the body is read straight into it.
    const NextChunk* next_chunk_ = nullptr;

    StreamHeader set_up_for_; // The threads and the window's memory suit it.
    unsigned threads_;
};

/// Throws ErrorCode::window_limit if the options do not allow the stream's window.
void check_window_limit(const StreamHeader& stream, const Options& options);

} // namespace huff::detail
