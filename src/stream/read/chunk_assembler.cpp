#include "stream/read/chunk_assembler.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

/// With this much, reading a stream of the default window in order decodes no chunk more than
/// twice.
constexpr uint64_t cache_size = default_window;

} // namespace

ChunkBody ChunkAssembler::take_body(const Chunk& chunk) {
    const ChunkHeader& header = chunk.header;
    return parse_body(header, whole_body(header, input_.take(header.body_size(), body_space_)));
}

uint32_t ChunkAssembler::load(const Chunk& chunk) {
    const ChunkBody body = take_body(chunk);
    chunk_ = chunk;
    citations_ = body.citations;
    copies_.clear();
    placed_.reset();
    if (!chunk.header.has_copies) {
        original_ = decode_own_bytes(chunk, body, chunk_space_.get(body.own.size), decoder_);
        return body.own_checksum;
    }
    read_copies(body, chunk.header.size, decoder_, copies_);
    // Where chunks copy, they tend to be copied from too.
    const Bytes own = locate_
                          ? decode_to_cache(chunk, body)
                          : decode_own_bytes(chunk, body, own_space_.get(body.own.size), decoder_);
    assembled_ = chunk_space_.get(chunk.header.size);
    place_own_bytes(copies_, own, assembled_);
    original_ = assembled_;
    return body.own_checksum;
}

Bytes ChunkAssembler::bytes(size_t offset, size_t size) {
    const Bytes wanted = piece_at(original_, offset, size);
    for (auto copy = std::ranges::upper_bound(copies_, offset, {}, &Copy::end);
         copy != copies_.end() && copy->start < offset + wanted.size(); ++copy) {
        if (!placed_[copy->source]) {
            place_source(copy->source);
            verify_if_complete();
        }
    }
    return wanted;
}

Bytes ChunkAssembler::what_is_left(std::vector<Range>& missing) {
    for (uint32_t source = 0; source < citations_.size(); ++source) {
        try {
            place_source(source);
        } catch (const Error&) {
            continue; // Its copies are listed below.
        }
        verify_if_complete();
    }
    for (const Copy& copy : copies_) {
        if (!placed_[copy.source]) {
            std::memset(&assembled_[copy.start], 0, copy.length);
            missing.push_back({copy.start, copy.length});
        }
    }
    return original_;
}

void ChunkAssembler::place_source(uint32_t source) {
    const CitedBytes cited{own_bytes_of(citations_[source])};
    for (const Copy& copy : copies_) {
        if (copy.source == source) {
            place_copy(copy, cited, assembled_);
        }
    }
    placed_.set(source);
}

void ChunkAssembler::verify_if_complete() {
    if (placed_.count() == citations_.size()) {
        verify_chunk(chunk_.header, original_);
    }
}

Bytes ChunkAssembler::own_bytes_of(const Citation& citation) {
    const uint64_t position = chunk_.stream_position() + citation.number * chunk_size;
    if (const auto cached = cache_.find(position);
        cached != cache_.end() && cached->second.checksum == citation.own_checksum) {
        return cached->second.own;
    }
    const Chunk cited = locate_(position, citation.own_checksum);
    const ChunkBody body = take_body(cited);
    require(cited.position == position && body.own_checksum == citation.own_checksum,
            "a chunk cites one with another checksum");
    return decode_to_cache(cited, body);
}

Bytes ChunkAssembler::decode_to_cache(const Chunk& chunk, const ChunkBody& body) {
    if (chunk.header.size > largest_piece_) {
        cache_.clear();
        cache_order_.clear();
        largest_piece_ = chunk.header.size > chunk_size ? max_chunk_size : chunk_size;
        ring_.reset(cache_size, largest_piece_);
    }
    const uint64_t start = ring_position_;
    ring_position_ += window_share(body.own.size);
    while (!cache_order_.empty() &&
           cache_order_.front().ring_position + cache_size < ring_position_) {
        cache_.erase(cache_order_.front().position);
        cache_order_.pop_front();
    }
    const MutableBytes space = ring_.take(body.own.size);
    if (const Bytes own = decode_own_bytes(chunk, body, space, decoder_); body.own.is_stored()) {
        copy_bytes(own, space.data());
    }
    if (!space.empty() && !cache_.contains(chunk.position)) {
        cache_order_.push_back({chunk.position, start});
        cache_.insert({chunk.position, {body.own_checksum, space}});
    }
    return space;
}

} // namespace huff::detail
