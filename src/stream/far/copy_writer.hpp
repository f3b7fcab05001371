// Writes the body of a chunk with far copies, as copies.hpp reads it.
#pragma once

#include "planner/encoder.hpp"
#include "stream/far/copies.hpp"

#include <vector>

namespace huff::detail {

/// A chunk as the encoder has divided it.
struct Division {
    Bytes own;
    uint32_t own_checksum = 0;
    std::vector<Citation> citations;
    std::vector<Copy> copies;
};

/// The most that write_copies() can write.
size_t max_copies_size(size_t citations, size_t copies);

/// Writes all of the body that stands before the own bytes.
void write_copies(const Division& chunk, uint64_t number, BlockEncoder& encoder, ByteWriter& out);

/// Codes `bytes` at the end of `out` if that makes them shorter, and otherwise stores them.
void write_coded_or_stored(Bytes bytes, const Options& options, BlockEncoder& encoder,
                           ByteWriter& out);

} // namespace huff::detail
