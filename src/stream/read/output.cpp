#include "stream/read/output.hpp"

#include <algorithm>
#include <cassert>

namespace huff::detail {

MutableBytes ChunkOutput::place_of(const Chunk& chunk) const {
    // A chunk that does not fit is decoded all the same, in case its size is what is damaged.
    return chunk.end() <= std::min<uint64_t>(memory_.size(), max_output_)
               ? memory_.subspan(static_cast<size_t>(chunk.position), chunk.header.size)
               : MutableBytes{};
}

void ChunkOutput::write(const Chunk& chunk, Bytes original) {
    if (sink_ != nullptr) {
        const auto offset_of = [&chunk](uint64_t position) {
            return static_cast<size_t>(std::clamp(position, chunk.position, chunk.end()) -
                                       chunk.position);
        };
        write_within_limit(
            original.first(offset_of(end_of(range_))).subspan(offset_of(range_.offset)), *sink_,
            written_, max_output_);
    } else if (chunk.end() > max_output_) {
        fail_output_limit(max_output_);
    } else if (chunk.end() > memory_.size()) {
        fail_output_too_small();
    } else {
        written_ = chunk.end();
    }
}

void write_within_limit(Bytes bytes, Sink& out, uint64_t& written, uint64_t limit) {
    assert(written <= limit);
    const auto allowed = static_cast<size_t>(std::min<uint64_t>(bytes.size(), limit - written));
    if (allowed > 0) {
        out.write(std::as_bytes(bytes.first(allowed)));
        written += allowed;
    }
    if (allowed < bytes.size()) {
        fail_output_limit(limit);
    }
}

} // namespace huff::detail
