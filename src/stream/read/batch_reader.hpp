// Decodes a few chunks at a time, for a caller that takes the bytes at its own pace.
#pragma once

#include "stream/read/scanner.hpp"
#include "stream/read/stream_reader.hpp"
#include "stream/sinks.hpp"

#include <exception>

namespace huff::detail {

class BatchReader {
public:
    /// What to do when there are no decoded bytes, and the source is not readable either.
    enum class OnStall { wait, give_up };

    BatchReader(Source& in, Workspace& workspace);

    /// Like Decoder::read, but also returns 0 if it gives up.
    size_t read(std::span<std::byte> buffer, OnStall on_stall);

    /// Whether the whole input has been verified, and all of its bytes have been read.
    [[nodiscard]] bool finished() const { return ended_ && !failure_ && unread_.empty(); }

    [[nodiscard]] uint64_t input_used() const { return input_.position(); }

private:
    void decode_batch();
    std::optional<Chunk> next_of_batch();
    bool may_read(Source& source);

    Workspace& workspace_;
    OnStall on_stall_ = OnStall::wait;
    /// What the chunks so far leave of the batch. Each counts as full, to bound their number.
    size_t room_ = 0;
    bool is_batch_empty_ = true;
    /// One that was too large for the last batch.
    std::optional<Chunk> waiting_;
    MutableBytes space_;
    SpanSink batch_;
    Input input_;
    Scanner scanner_;
    StreamReader reader_;
    std::span<const std::byte> unread_;
    bool stalled_ = false;
    bool ended_ = false;
    std::exception_ptr failure_;
};

} // namespace huff::detail
