// Decodes chunks in parallel and delivers their bytes in order.
#pragma once

#include "stream/read/chunk.hpp"
#include "stream/workspace.hpp"

#include <huff/range.hpp>

#include <functional>
#include <vector>

namespace huff::detail {

class StreamReader final : private Stages {
public:
    /// Leaves the input at the body of the chunk that it returns; nothing ends the run.
    using NextChunk = std::function<std::optional<Chunk>()>;

    /// Writes what lies within `range` to `out`.
    StreamReader(Input& input, Sink& out, Workspace& workspace, Range range = {});
    /// Decodes straight into `out`.
    StreamReader(Input& input, MutableBytes out, Workspace& workspace);

    /// Also ends when the input stalls. The next run then goes on from there.
    void run(const NextChunk& next_chunk);

    [[nodiscard]] uint64_t written() const { return written_; }
    /// Whether the last run stalled between a header and the end of its body.
    [[nodiscard]] bool is_inside_chunk() const { return arriving_.has_value(); }

private:
    struct Job {
        Chunk chunk;
        Bytes body;
        Bytes original;
    };

    StreamReader(Input& input, Workspace& workspace);

    Fetched fetch(size_t slot) override;
    void process(size_t slot, size_t worker) override;
    void deliver(size_t slot) override;

    Input& input_;
    Sink* sink_ = nullptr;
    MutableBytes memory_;
    Range range_;
    Workspace& workspace_;
    std::vector<Job> jobs_;
    std::optional<Chunk> arriving_; // Its header has been read, but not all of its body.
    const NextChunk* next_chunk_ = nullptr;
    uint64_t written_ = 0;
};

/// Where `range` ends, without wrapping.
constexpr uint64_t end_of(Range range) {
    return range.length > unlimited - range.offset ? unlimited : range.offset + range.length;
}

/// Writes as much of `bytes` as `limit` allows on top of `written`, and fails if that is not all.
void write_within_limit(Bytes bytes, Sink& out, uint64_t& written, uint64_t limit);

} // namespace huff::detail
