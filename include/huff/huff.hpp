// huff: static Huffman compression. This header brings in the whole library.
//
// The library never prints or exits, and touches no byte outside the spans it is given.
// Separate calls and objects may be used from separate threads. Failures throw huff::Error.
#pragma once

#include <huff/append.hpp>
#include <huff/context.hpp>
#include <huff/error.hpp>
#include <huff/info.hpp>
#include <huff/io.hpp>
#include <huff/options.hpp>
#include <huff/range.hpp>
#include <huff/salvage.hpp>
#include <huff/stream.hpp>
#include <huff/tree.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>

namespace huff {

/// The most that compress() can write for `size` bytes: size + 20 + size / 10000.
[[nodiscard]] std::size_t compress_bound(std::size_t size);

/// Compresses `in` to the front of `out` and returns the size. Any `out` that the result fits
/// will do; the rest of it may be overwritten. The spans must not overlap.
std::size_t compress(std::span<const std::byte> in, std::span<std::byte> out,
                     const Options& options = {});

/// Decodes every stream of `in` to the front of `out` and returns the size. The spans must not
/// overlap. After a failure the content of `out` is unspecified.
std::size_t decompress(std::span<const std::byte> in, std::span<std::byte> out,
                       const Options& options = {});

/// The size that decompress() would return, as the trailers claim it. Check it against a
/// limit of your own before allocating for input that you do not trust.
[[nodiscard]] std::uint64_t decompressed_size(std::span<const std::byte> in);

/// False for Level::max without libdivsufsort, which this call loads if it can. Reading that level
/// never needs it.
[[nodiscard]] bool can_compress(Level level) noexcept;

/// A generous estimate of the bytes of memory that each thread needs to compress at `level`,
/// besides the window. It is 0 if there is no such level.
[[nodiscard]] std::uint64_t compress_memory(Level level) noexcept;

/// The library's version, such as "3.1.0".
[[nodiscard]] std::string_view version() noexcept;

/// The kernels in use, such as "avx2+avx512", "avx2", "sse4.1", "neon" or "portable". All write the
/// same bytes. HUFF_KERNELS in the environment may name any that the CPU runs.
[[nodiscard]] std::string_view kernel_name() noexcept;

/// The cores that this process may use, which is what Options::threads = 0 stands for.
[[nodiscard]] unsigned usable_cores() noexcept;

/// The bytes of memory that this process may use: the least of the machine's, its control group's
/// limit, and its limit on address space. Level::max takes no more threads than fit in them.
[[nodiscard]] std::uint64_t usable_memory() noexcept;

} // namespace huff
