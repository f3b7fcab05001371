// Streams that pass through the caller's buffers, a call at a time.
#pragma once

#include <huff/huff.hpp>

#include <memory>

namespace huff::c {

/// What is left of one call's buffers. Both shrink from the front.
struct Buffers {
    std::span<const std::byte> in;
    std::span<std::byte> out;
    bool last; ///< No input follows `in`.
};

class Transfer {
public:
    virtual ~Transfer() = default;

    /// Goes on until it lacks input or room. Returns whether the stream is complete.
    virtual bool advance(Buffers& buffers) = 0;

    /// Writes out all input so far, and takes no more. Returns false if it needs more room.
    virtual bool flush(Buffers& /*buffers*/) { return true; }
};

enum class Direction { compress, decompress };

/// `context` is busy for as long as the result lives.
std::unique_ptr<Transfer> start_transfer(Direction direction, Context& context);

} // namespace huff::c
