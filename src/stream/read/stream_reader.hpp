// Decodes chunks in parallel and delivers their bytes in order.
#pragma once

#include "stream/read/chunk.hpp"
#include "stream/threads/pipeline.hpp"

#include <huff/range.hpp>

#include <functional>
#include <vector>

namespace huff::detail {

class StreamReader final : private Stages {
public:
    /// Leaves the input at the body of the chunk that it returns; nothing ends the run.
    using NextChunk = std::function<std::optional<Chunk>()>;

    /// Writes what lies within `range` to `out`.
    StreamReader(Input& input, Sink& out, const Options& options, Range range = {});
    /// Decodes straight into `out`.
    StreamReader(Input& input, MutableBytes out, const Options& options);

    void run(const NextChunk& next_chunk);

    [[nodiscard]] uint64_t written() const { return written_; }

private:
    struct Job {
        Buffer<> body_space;
        Buffer<> original_space;
        Chunk chunk;
        Bytes body;
        Bytes original;
    };

    StreamReader(Input& input, const Options& options);

    Fetched fetch(size_t slot) override;
    void process(size_t slot, size_t worker) override;
    void deliver(size_t slot) override;

    Input& input_;
    Sink* sink_ = nullptr;
    MutableBytes memory_;
    Range range_;
    uint64_t max_output_;
    unsigned threads_;
    std::vector<Job> jobs_;
    std::vector<BlockDecoder> decoders_;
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
