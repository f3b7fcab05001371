#include "stream/read/cited/window.hpp"

#include "stream/read/cited/fetch.hpp"

#include <algorithm>

namespace huff::detail {

void Window::set_up_for(const StreamHeader& stream, size_t jobs) {
    clear(0);
    // The oldest job reads a whole window back, while all later ones add their own bytes. A chunk
    // takes all its room, even if only its end is still in the window.
    allocator_.reset(stream.window + (1 + jobs) * stream.chunk_capacity, stream.chunk_capacity);
}

void Window::move_to(const Chunk& chunk) {
    if (chunk.stream.window > 0 && stream_position_ != chunk.stream_position()) {
        stream_position_ = chunk.stream_position();
        clear(chunk.stream.window);
    }
}

void Window::find_sources(const Chunk& chunk, const ChunkBody& body, Sources& sources) {
    if (chunk.stream.window > 0 && input_.can_reread()) {
        lookahead_.move_past(chunk, body.own.size);
    }
    for (const Citation& citation : body.citations) {
        auto& [cited, cited_start] = find(citation);
        const bool must_be_fetched = cited.own == nullptr;
        if (must_be_fetched) {
            cited.own = std::make_shared<OwnBytes>();
            cited.own->memory = allocate(cited.own_size);
            cited.own->bytes = bytes_of(cited.own->memory);
        }
        const auto expired_size = static_cast<size_t>(start() - std::min(start(), cited_start));
        sources.add({cited, expired_size, must_be_fetched});
        if (cited.own->memory && !is_worth_keeping(citation.number)) {
            cited.own.reset();
        }
    }
}

void Window::add(const Chunk& chunk, const ChunkBody& body, std::shared_ptr<OwnBytes> own) {
    if (body.own.size > 0) {
        entries_.push_back({{.name = {chunk.header.number, body.own_checksum},
                             .header = chunk.header,
                             .body_position = input_.position() - chunk.header.body_size(),
                             .own_size = body.own.size,
                             .own = std::move(own)},
                            end_});
        end_ += window_share(body.own.size);
    }
    while (!entries_.empty() &&
           entries_.front().start + entries_.front().chunk.own_size <= start()) {
        entries_.pop_front();
    }
}

void Window::clear(uint64_t size) {
    size_ = size;
    end_ = 0;
    entries_.clear();
}

Window::Entry& Window::find(const Citation& citation) {
    const auto found = std::ranges::lower_bound(
        entries_, citation.number, {}, [](const Entry& entry) { return entry.chunk.name.number; });
    require(found != entries_.end() && found->chunk.name.number == citation.number,
            "a chunk cites one that is not in the window");
    require(found->chunk.name.own_checksum == citation.own_checksum, wrong_citation);
    return *found;
}

} // namespace huff::detail
