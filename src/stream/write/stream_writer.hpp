// Writes one stream: cuts the input into chunks, and frames what the block encoder makes of them.
#pragma once

#include "planner/encoder.hpp"
#include "stream/input.hpp"
#include "stream/workspace.hpp"
#include "stream/write/framer.hpp"

#include <huff/stream.hpp>

namespace huff::detail {

/// The header of a stream written with `options`. Throws if they are out of range.
StreamHeader plan_stream(const Options& options);

/// Fills in the header but for its offset, and returns the body: the front of `space`, which has
/// the chunk's size, or the chunk itself if coding does not pay. `tree` is for a single-tree
/// stream.
Bytes encode_body(Bytes chunk, const Options& options, const Code* tree, BlockEncoder& encoder,
                  ChunkHeader& header, MutableBytes space);

class StreamWriter final : private Stages {
public:
    StreamWriter(Sink& out, Workspace& workspace)
        : StreamWriter(out, workspace, plan_stream(workspace.options())) {}
    StreamWriter(Sink& out, Workspace& workspace, StreamHeader header);

    /// Compresses all of `input`. Only the last call may bring a part of a chunk.
    void add(Input& input);
    Totals finish();

    [[nodiscard]] const EndRecord& summary() const { return framer_.summary(); }

private:
    /// Kept free before a coded body, so that it leaves with its header in one write.
    static constexpr size_t headroom = 64;

    struct Job {
        Bytes original;
        Bytes body;
        uint8_t* coded_body = nullptr;
        ChunkHeader header;
    };

    Fetched fetch(size_t slot) override;
    void process(size_t slot, size_t worker) override;
    void deliver(size_t slot) override;

    Sink& out_;
    Workspace& workspace_;
    Framer framer_;
    std::vector<Job> jobs_;
    Input* input_ = nullptr;
    uint64_t fetched_ = 0;
};

} // namespace huff::detail
