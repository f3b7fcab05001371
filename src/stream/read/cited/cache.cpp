#include "stream/read/cited/cache.hpp"

#include "stream/read/cited/fetch.hpp"

#include <huff/options.hpp>

namespace huff::detail {
namespace {

/// With this much, reading a stream of the default window in order decodes no chunk more than
/// twice.
constexpr uint64_t cache_size = default_window;

} // namespace

Bytes CitedCache::get(const Citation& citation, const Chunk& citing, Buffer<>& body_space,
                      BlockDecoder& decoder) {
    const uint64_t position = citing.stream_position() + citation.number * chunk_size;
    if (const auto cached = by_position_.find(position);
        cached != by_position_.end() && cached->second.checksum == citation.own_checksum) {
        return cached->second.own;
    }
    const Chunk cited = locate_(position, citation.own_checksum);
    require(cited.position == position, wrong_citation);
    const Bytes own = fetch_cited(
        citation, cited, input_.take(cited.header.body_size(), body_space),
        [&](size_t size) { return make_room(cited, size); }, decoder);
    keep(cited, {citation.own_checksum, own});
    return own;
}

Bytes CitedCache::add(const Chunk& chunk, const ChunkBody& body, BlockDecoder& decoder) {
    const MutableBytes own = make_room(chunk, body.own.size);
    decode_own_bytes_into(chunk, body, own, decoder);
    keep(chunk, {body.own_checksum, own});
    return own;
}

/// Forgets the oldest chunks, whose memory the ring may now use again.
MutableBytes CitedCache::make_room(const Chunk& chunk, size_t own_size) {
    if (chunk.header.size > largest_chunk_) {
        by_position_.clear();
        by_age_.clear();
        largest_chunk_ = chunk.header.size > chunk_size ? max_chunk_size : chunk_size;
        ring_.reset(cache_size, largest_chunk_);
    }
    ring_position_ += window_share(own_size);
    while (!by_age_.empty() && by_age_.front().ring_position + cache_size < ring_position_) {
        by_position_.erase(by_age_.front().position);
        by_age_.pop_front();
    }
    return ring_.take(own_size);
}

/// For the bytes that the latest make_room() was for, once they are verified.
void CitedCache::keep(const Chunk& chunk, Cached cached) {
    if (!cached.own.empty() && !by_position_.contains(chunk.position)) {
        by_age_.push_back({chunk.position, ring_position_ - window_share(cached.own.size())});
        by_position_.insert({chunk.position, cached});
    }
}

} // namespace huff::detail
