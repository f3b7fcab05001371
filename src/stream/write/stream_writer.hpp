// Writes one stream: cuts the input into chunks, has them coded in parallel, and frames them.
#pragma once

#include "stream/input.hpp"
#include "stream/write/framer.hpp"

#include <huff/stream.hpp>

namespace huff::detail {

class StreamWriter final : private Steps {
public:
    StreamWriter(Sink& out, Workspace& workspace)
        : StreamWriter(out, workspace, settings_for(workspace.options())) {}
    StreamWriter(Sink& out, Workspace& workspace, StreamSettings settings);

    /// Goes on with a stream of the same settings, whose full chunks so far `written` sums up.
    /// Those that are in the window must then be given to remember(), in order, before the first
    /// add().
    void continue_after(const Trailer& written);
    void remember(Citation name, Bytes own) { encoder_.remember(name, own); }

    /// Compresses all of `input`. Only the last call may bring a part of a chunk. Input that is
    /// `lasting` lies in memory, and stays there until the stream ends.
    void add(Input& input, bool lasting = false);
    /// Must come before the last add().
    void mark_flushed() { framer_.mark_flushed(); }
    Totals finish();

    [[nodiscard]] const Trailer& summary() const { return framer_.summary(); }
    [[nodiscard]] const CutterTally& cutters() const { return cutters_; }
    [[nodiscard]] size_t chunk_capacity() const {
        return encoder_.settings().header.chunk_capacity;
    }
    [[nodiscard]] unsigned threads() const { return threads_; }

private:
    /// Kept free before a coded body, so that it leaves with its header in one write.
    static constexpr size_t headroom = 64;

    struct Job {
        OriginalChunk original;
        FarFinder::ChunkState far;
        CodedChunk coded;
        uint8_t* coded_body = nullptr;
    };

    Fetched fetch(size_t slot) override;
    void process(size_t slot, size_t worker) override;
    void deliver(size_t slot) override;

    Sink& out_;
    Workspace& workspace_;
    unsigned threads_;
    Framer framer_;
    std::vector<Job> jobs_;
    ChunkEncoder encoder_;
    CutterTally cutters_;
    Input* input_ = nullptr;
    bool lasting_ = false;
    uint64_t next_number_ = 0;
};

} // namespace huff::detail
