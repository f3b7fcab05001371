// Drives the C interface's streaming calls.
#pragma once

#include "support/data.hpp"

#include <huff/huff.h>

#include <algorithm>
#include <memory>

namespace huff::test {

struct CContext : std::unique_ptr<huff_context, void (*)(huff_context*)> {
    CContext() : unique_ptr(huff_context_create(), huff_context_free) {}
};

struct Streamed {
    huff_status status = HUFF_AGAIN;
    std::size_t size = 0;
};

/// Passes `in` through `call` to the front of `out`, which has room to spare, in pieces of the
/// given sizes. It allocates nothing.
inline Streamed stream_through(decltype(huff_context_compress_stream)* call, huff_context* context,
                               std::span<const std::byte> in, std::size_t in_piece, Data& out,
                               std::size_t out_piece) {
    Streamed result;
    for (bool moved = true; result.status == HUFF_AGAIN && moved;) {
        const std::size_t offered = std::min(in_piece, in.size());
        const std::size_t room = std::min(out_piece, out.size() - result.size);
        std::size_t used = 0;
        std::size_t written = 0;
        result.status = call(context, in.data(), offered, &used, out.data() + result.size, room,
                             &written, offered == in.size() ? 1 : 0);
        moved = used == offered || written == room; // As HUFF_AGAIN promises.
        moved = moved && used + written > 0;
        in = in.subspan(used);
        result.size += written;
    }
    return result;
}

} // namespace huff::test
