#include "stream/read/cited/lookahead.hpp"

#include "stream/threads/cancellation.hpp"

#include <array>

namespace huff::detail {
namespace {

/// Chunks that are all copies do not move the window on, so reading them all could take long.
constexpr size_t max_chunks_ahead = 1024;

} // namespace

void Lookahead::move_past(const Chunk& chunk, size_t own_size) {
    if (input_.position() >= position_) {
        position_ = input_.position();
        chunks_ahead_ = 0;
        shares_ahead_ = 0;
        last_citers_.clear();
    } else {
        --chunks_ahead_;
        shares_ahead_ -= window_share(own_size);
        std::erase_if(last_citers_,
                      [&](const auto& cited) { return cited.second <= chunk.header.number; });
    }
    // Each header costs a disk a seek. So while there is no sign of copies, none are expected,
    // unless the chunks are large ones, which would be slow to decode twice.
    is_complete_ = !chunk.header.has_copies && last_citers_.empty() &&
                   chunk.stream.chunk_capacity == chunk_size;
    // A failure is left for the decoder to meet, after it has delivered the bytes before it.
    static_cast<void>(failure_of([&] {
        while (!is_complete_ && chunks_ahead_ < max_chunks_ahead) {
            is_complete_ = shares_ahead_ >= chunk.stream.window || !read_next();
        }
    }));
}

bool Lookahead::read_next() {
    std::array<uint8_t, ChunkHeader::marked_size + max_peeked_size> space;
    const Bytes bytes = Bytes(space).first(input_.reread(position_, space));
    if (starts_with_trailer(bytes)) {
        return false;
    }
    ByteReader in(bytes);
    const ChunkHeader header = read_chunk_header(true, in);
    size_t own_size = header.size;
    if (header.has_copies) {
        const ChunkBody body = peek_body(header, in.rest());
        own_size = body.own.size;
        for (const Citation& citation : body.citations) {
            last_citers_[citation.number] = header.number;
        }
    }
    position_ += ChunkHeader::marked_size + header.body_size();
    ++chunks_ahead_;
    shares_ahead_ += window_share(own_size);
    return true;
}

} // namespace huff::detail
