// The folder cited/ gives the decoders the own bytes of the chunks that far copies cite.
//
// A decoder that goes through a stream in order keeps them in a Window, and one that jumps about
// keeps them in a CitedCache. Both fetch a chunk that they do not hold in the way that is here.
#pragma once

#include "stream/read/chunk.hpp"

#include <functional>

namespace huff::detail {

inline constexpr const char* wrong_citation = "a chunk cites one with another checksum";

/// Gives room for so many own bytes.
using RoomForOwnBytes = std::function<MutableBytes(size_t)>;

/// Decodes the own bytes of `chunk` from its `body` into memory from `room`, and returns them.
/// Throws unless they are the ones that `citation` means.
Bytes fetch_cited(const Citation& citation, const Chunk& chunk, Bytes body,
                  const RoomForOwnBytes& room, BlockDecoder& decoder);

} // namespace huff::detail
