// Replacing the end of compressed data without coding all of it again.
#pragma once

#include <huff/io.hpp>
#include <huff/options.hpp>
#include <huff/stream.hpp>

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
/// To give the data another end, write the first `compressed_bytes` of `in`, and then call
/// compress_after(). Or write `ending` instead, and then a new stream with everything from
/// `original_bytes` on; that stream must follow, even if it is empty. This call decodes nothing, so
/// damage inside a chunk goes unnoticed.
KeptPart part_before(SeekableSource& in, std::uint64_t offset);

/// Writes what has to follow the kept bytes of part_before(in, offset), so that the whole holds the
/// original up to `offset`, and then all of `more`. Returns the totals of what it has coded.
///
/// If the kept chunks have the window and the chunk size that `options` give, their stream goes on,
/// and `more` can copy from them. Those in the window are decoded and verified first, and damage to
/// them throws. Otherwise their stream is closed, and a new one follows.
Totals compress_after(SeekableSource& in, std::uint64_t offset, Source& more, Sink& out,
                      const Options& options = {});

} // namespace huff
