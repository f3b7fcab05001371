// Walks through concatenated streams from the front, and checks everything but the bodies.
#pragma once

#include "stream/framing/trailer.hpp"
#include "stream/read/chunk.hpp"

namespace huff::detail {

class Scanner {
public:
    /// With `stop_at_end`, the input counts as ended after the first stream that no flush ended.
    explicit Scanner(Input& input, bool stop_at_end = false);

    /// Leaves the input at the next chunk's body, which the caller need not read.
    /// Returns nothing once the input has ended properly. After Stalled, it can be called again.
    std::optional<Chunk> next();

    /// Of what has been passed so far.
    [[nodiscard]] uint64_t streams() const { return streams_; }
    [[nodiscard]] uint64_t original_bytes() const { return original_bytes_; }

private:
    bool begin_stream();
    [[nodiscard]] bool at_trailer();
    [[nodiscard]] bool at_flush_trailer();
    void end_stream();
    void expect(Bytes trailer);

    Input& input_;
    bool stop_at_end_;
    bool after_flush_ = false;
    uint64_t streams_ = 0;
    uint64_t original_bytes_ = 0;
    uint64_t body_end_ = 0;

    std::optional<StreamHeader> stream_; // While inside one.
    bool has_chunk_ = false;
    uint64_t stream_start_ = 0;
    Trailer end_;
};

/// Scans all of `in`, and throws at the first fault.
void check_framing(SeekableSource& in);

} // namespace huff::detail
