// Replacing the end of compressed data without coding all of it again.
#pragma once

#include <huff/io.hpp>

#include <cstddef>
#include <cstdint>
#include <vector>

namespace huff {

/// The part of compressed data that can be kept as it is.
struct KeptPart {
    std::uint64_t original_bytes = 0;
    std::uint64_t compressed_bytes = 0;
    /// Closes the stream that the kept bytes stop in. Empty if they stop between two streams.
    std::vector<std::byte> ending;
};

/// The chunks of `in` before the one that holds byte `offset` of the original, or before the last
/// one if `offset` is past the end. Of a single-tree stream, none is kept.
///
/// To give the data another end, write the first `compressed_bytes` of `in`, then `ending`, and
/// then a new stream with everything from `original_bytes` on. That stream must follow, even if it
/// is empty. This call decodes nothing, so damage inside a chunk goes unnoticed.
KeptPart part_before(SeekableSource& in, std::uint64_t offset);

} // namespace huff
