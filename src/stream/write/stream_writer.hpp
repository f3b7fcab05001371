// Writes one stream: cuts the input into chunks, and frames what the block encoder makes of them.
#pragma once

#include "block/encoder.hpp"
#include "stream/input.hpp"
#include "stream/threads/pipeline.hpp"
#include "stream/write/framer.hpp"

#include <huff/stream.hpp>

namespace huff::detail {

void check_options(const Options& options);

/// Fills in the header but for its offset, and returns the body: the front of `space`, which has
/// the chunk's size, or the chunk itself if coding does not pay. `tree` is for a single-tree
/// stream.
Bytes encode_body(Bytes chunk, const Options& options, const Code* tree, BlockEncoder& encoder,
                  ChunkHeader& header, MutableBytes space);

class StreamWriter final : private Stages {
public:
    StreamWriter(Sink& out, const Options& options, StreamHeader header = {});

    /// Compresses all of `input`. Only the last call may bring a part of a chunk.
    void add(Input& input);
    Totals finish();

    [[nodiscard]] const EndRecord& summary() const { return framer_.summary(); }

private:
    /// Kept free before a coded body, so that it leaves with its header in one write.
    static constexpr size_t headroom = 64;

    struct Job {
        Buffer<> input_space;
        Buffer<> output_space;
        Bytes original;
        Bytes body;
        uint8_t* coded_body = nullptr;
        ChunkHeader header;
    };

    Fetched fetch(size_t slot) override;
    void process(size_t slot, size_t worker) override;
    void deliver(size_t slot) override;

    Sink& out_;
    Options options_;
    Framer framer_;
    std::vector<Job> jobs_;
    std::vector<BlockEncoder> encoders_;
    Input* input_ = nullptr;
    uint64_t fetched_ = 0;
};

} // namespace huff::detail
