#include "stream/read/chunk_assembler.hpp"

#include <algorithm>

namespace huff::detail {

uint32_t ChunkAssembler::load(const Chunk& chunk) {
    const ChunkBody body = parse_body(
        chunk.header, whole_body(chunk.header, input_.take(chunk.header.body_size(), body_space_)));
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
    const Bytes own = cited_.can_locate()
                          ? cited_.add(chunk, body, decoder_)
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
    const CitedBytes cited{cited_.get(citations_[source], chunk_, body_space_, decoder_)};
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

} // namespace huff::detail
