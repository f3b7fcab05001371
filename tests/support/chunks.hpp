// Takes a stream apart, so that tests can damage it in chosen places.
#pragma once

#include "support/data.hpp"

#include "stream/read/scanner.hpp"

namespace huff::test {

/// An indexed stream's header, each of its chunks, and its trailer.
inline std::vector<Data> cut_at_markers(const Data& packed) {
    detail::Input input(detail::as_uint8(packed));
    detail::Scanner scanner(input);
    std::vector<Data> parts;
    std::size_t end = 0;
    while (const auto chunk = scanner.next()) {
        const auto start = static_cast<std::size_t>(chunk->header.stream_offset);
        if (parts.empty()) {
            parts.push_back(slice(packed, 0, start));
        }
        end = static_cast<std::size_t>(input.position()) + chunk->header.body_size();
        parts.push_back(slice(packed, start, end - start));
    }
    parts.push_back(slice(packed, end));
    return parts;
}

} // namespace huff::test
