// What a transform is given to decode one of its blocks.
#pragma once

#include "base/buffer.hpp"
#include "base/byte_reader.hpp"

#include <huff/info.hpp>

#include <functional>

namespace huff::detail {

/// The memory in which a block is decoded. Each depth of nesting has its own.
struct DecodeScratch {
    Buffer<> parts;   ///< The block's sequences.
    Buffer<> staging; ///< Raw bits that lie too near the end of the input to be read in place.
    Buffer<uint32_t> numbers; ///< The escaped counts and lengths of a matches block.
    TableShape table;         ///< Of the last columns block.
};

struct BlockInput {
    ByteReader& in; ///< It stands just after the block's header.
    /// The bytes that the block's sequence has produced, followed by room for the block's own.
    MutableBytes sequence;
    size_t start; ///< Where that room begins.
    unsigned version;
    DecodeScratch& scratch;
    /// All depths share this memory, so a block may use it only once its sequences are read.
    Buffer<>& work;
    /// Decodes the next of the block's own sequences from `in`. It must fill the span exactly.
    std::function<void(MutableBytes)> read_sequence;

    [[nodiscard]] MutableBytes out() const { return sequence.subspan(start); }
};

} // namespace huff::detail
