#include "stream/read/cited/sources.hpp"

#include "stream/read/cited/fetch.hpp"

#include <algorithm>

namespace huff::detail {

void Sources::fetch_missing(const Input& input, const StreamHeader& stream,
                            BlockDecoder& decoder) const {
    for (const Source& source : sources_) {
        if (!source.must_be_fetched) {
            continue;
        }
        const CitableChunk& cited = source.chunk;
        Buffer<> space;
        const MutableBytes body = space.get(cited.header.body_size());
        const auto room = [&cited](size_t size) {
            require(size == cited.own_size, "the input has changed since it was first read");
            return cited.own->bytes;
        };
        fetch_cited(cited.name, {cited.header, stream},
                    body.first(input.reread(cited.body_position, body)), room, decoder);
        cited.own->ready = true;
    }
}

bool Sources::are_ready() const {
    return std::ranges::all_of(sources_,
                               [](const Source& source) { return source.chunk.own->ready.load(); });
}

void Sources::place(std::span<const Copy> copies, MutableBytes chunk) const {
    for (const Source& source : sources_) {
        if (!source.chunk.own->ready) {
            std::rethrow_exception(source.chunk.own->failure);
        }
    }
    for (const Copy& copy : copies) {
        const Source& source = sources_[copy.source];
        place_copy(copy, {source.chunk.own->bytes, source.expired_size}, chunk);
    }
}

} // namespace huff::detail
