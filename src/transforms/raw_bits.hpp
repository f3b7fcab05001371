// The bits that go through no tree, because they are as good as random.
#pragma once

#include "base/buffer.hpp"
#include "base/byte_reader.hpp"
#include "kernels/kernels.hpp"

namespace huff::detail {

/// Takes a string of `count` bits from `in`, and returns it in a place where kernels may read
/// past its end: where it lies, or else in `staging`.
inline const uint8_t* take_raw_bits(size_t count, ByteReader& in, Buffer<>& staging) {
    const Bytes bytes = in.take_bits(count);
    if (in.rest().size() >= overshoot) {
        return bytes.data();
    }
    uint8_t* const copy = staging.get(bytes.size() + overshoot).data();
    copy_bytes(bytes, copy);
    return copy;
}

} // namespace huff::detail
