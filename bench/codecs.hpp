// huff and its peers behind one interface.
#pragma once

#include <cstddef>
#include <functional>
#include <span>
#include <string>

namespace bench {

using In = std::span<const std::byte>;
using Out = std::span<std::byte>;

struct Codec {
    std::string name;
    /// Returns the compressed size. `out` is generously large.
    std::function<std::size_t(In in, Out out)> encode;
    /// `out` has exactly the original size.
    std::function<void(In in, Out out)> decode;
};

/// huff-LEVEL, perhaps with -no-matches, -format-2 or -fresh; zstd-LEVEL, perhaps with -long or
/// -no-check; zlib-LEVEL, xz-LEVEL, bzip3, huff0 or memcpy.
Codec codec_named(const std::string& name);

/// Codes each piece by itself. Timing one small input over and over instead would let the CPU learn
/// its branches by heart.
Codec in_pieces(const Codec& whole, std::size_t piece_size);

} // namespace bench
