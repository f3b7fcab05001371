#include "stream/read/batch_reader.hpp"

#include "stream/threads/cancellation.hpp"

namespace huff::detail {

BatchReader::BatchReader(Source& in, Workspace& workspace, OnStall on_stall)
    : workspace_(workspace), on_stall_(on_stall), space_(workspace.batch()), batch_(space_),
      input_(in), scanner_(input_), reader_(input_, batch_, workspace) {
    input_.set_gate([this](Source& source) {
        stalled_ = !may_read(source);
        return !stalled_;
    });
}

size_t BatchReader::read(std::span<std::byte> buffer) {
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
    size_t chunks = reader_.is_inside_chunk() ? 1 : 0;
    failure_ = failure_of([&] {
        reader_.run([this, &chunks]() -> std::optional<Chunk> {
            if (chunks++ == workspace_.batch_chunks()) {
                return std::nullopt;
            }
            std::optional<Chunk> chunk = scanner_.next();
            ended_ = !chunk;
            return chunk;
        });
    });
    unread_ = std::as_bytes(batch_.written());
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
