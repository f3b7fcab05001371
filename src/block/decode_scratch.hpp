// The memory in which a transform's block is decoded.
#pragma once

#include "base/buffer.hpp"

namespace huff::detail {

struct DecodeScratch {
    Buffer<> parts;   ///< The block's sequences, and what is made of them.
    Buffer<> staging; ///< Raw bits that lie too near the end of the input to be read in place.
    Buffer<uint32_t> escapes;
};

} // namespace huff::detail
