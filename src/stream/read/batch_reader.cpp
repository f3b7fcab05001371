#include "stream/read/batch_reader.hpp"

#include "stream/threads/cancellation.hpp"

#include <utility>

namespace huff::detail {

BatchReader::BatchReader(Source& in, Workspace& workspace)
    : workspace_(workspace), batch_(space_), input_(in),
      scanner_(input_, workspace.options().stop_at_end), reader_(input_, batch_, workspace) {
    input_.set_gate([this](Source& source) {
        stalled_ = !may_read(source);
        return !stalled_;
    });
}

size_t BatchReader::read(std::span<std::byte> buffer, OnStall on_stall) {
    on_stall_ = on_stall;
    for (stalled_ = false; unread_.empty(); decode_batch()) {
        if (failure_) {
            std::rethrow_exception(failure_);
        }
        if (ended_ || stalled_) {
            return 0;
        }
    }
    const size_t size = MemorySource(unread_).read(buffer);
    unread_ = unread_.subspan(size);
    return size;
}

void BatchReader::decode_batch() {
    batch_ = SpanSink(space_);
    // A chunk whose body stalled in the last batch belongs to this one.
    is_batch_empty_ = !reader_.arriving();
    room_ = is_batch_empty_ ? 0 : space_.size() - reader_.arriving()->stream.chunk_capacity;
    failure_ = failure_of([this] { reader_.run([this] { return next_of_batch(); }); });
    unread_ = std::as_bytes(batch_.written());
}

std::optional<Chunk> BatchReader::next_of_batch() {
    if (!is_batch_empty_ && room_ == 0) {
        return std::nullopt;
    }
    if (!waiting_) {
        waiting_ = scanner_.next();
        ended_ = !waiting_;
        if (ended_) {
            return std::nullopt;
        }
    }
    const StreamHeader& stream = waiting_->stream;
    if (std::exchange(is_batch_empty_, false)) {
        space_ = workspace_.batch(stream.chunk_capacity, reader_.threads_for(stream));
        batch_ = SpanSink(space_);
        room_ = space_.size();
    }
    if (stream.chunk_capacity > room_) {
        room_ = 0;
        return std::nullopt;
    }
    room_ -= stream.chunk_capacity;
    return std::exchange(waiting_, std::nullopt);
}

bool BatchReader::may_read(Source& source) {
    constexpr std::chrono::milliseconds at_once{0};
    if (on_stall_ == OnStall::give_up) {
        return source.readable_within(at_once);
    }
    const Pipeline::Waited waited = workspace_.pipeline().wait_for(source);
    if (waited == Pipeline::Waited::drained) {
        // Decoded bytes go to the caller first, rather than wait for the rest of their batch.
        return batch_.written().empty() || source.readable_within(at_once);
    }
    return waited == Pipeline::Waited::readable;
}

} // namespace huff::detail
