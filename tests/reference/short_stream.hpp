// Takes the body out of a short stream, and builds a short stream around any body.
#pragma once

#include "reference/numbers.hpp"
#include "reference/outcome.hpp"
#include "reference/reader.hpp"

namespace huff::test {

/// Empty if the chunk is stored. `stream` must not be single-tree.
inline Data coded_body_of(const Data& stream) {
    reference::Reader in(to_view(stream), reference::Fault::truncated);
    in.bytes(5); // Magic and descriptor.
    in.varint(); // Size.
    const std::uint64_t coded_size = in.varint();
    in.u32(); // Checksum.
    return to_data(in.bytes(coded_size));
}

/// Of version 3, with the size and checksum of `content`, whatever `body` holds.
inline Data short_stream(const Data& body, const Data& content) {
    reference::Bytes checksum;
    reference::put_u32(checksum, reference::hash(to_view(content), 0));
    const Data front = joined({from_text("\x89HUF\x30"), to_data(reference::varint(content.size())),
                               to_data(reference::varint(body.size())), to_data(checksum), body,
                               to_data(reference::backward(content.size()))});
    return joined({front, to_data(reference::backward(front.size()))});
}

} // namespace huff::test
