#include "batch/memory.hpp"

#include "io/input_file.hpp"
#include "names.hpp"

#include <huff/huff.hpp>

#include <algorithm>

namespace huff::cli {
namespace {

constexpr std::uint64_t mebibyte = 1 << 20;

/// A file is processed beside others only if its original is at most this long. That bounds its
/// window too, which never holds more than the file.
constexpr std::uint64_t longest_shared_original = 32 * mebibyte;

/// 0 if the size cannot be read. The error is reported when the file's turn comes.
std::uint64_t claimed_original_size(const BatchItem& item) {
    try {
        InputFile input(item.input);
        return input.is_seekable() ? read_info(input).original_bytes : 0;
    } catch (const Failure&) {
        return 0;
    } catch (const Error&) {
        return 0;
    }
}

} // namespace

bool needs_much_memory(const BatchItem& item, InputKind input) {
    const std::uint64_t size = item.size.value_or(0);
    // Few originals shrink more than 256 times, so a smaller compressed file is not asked for its
    // size. Opening each small file twice would slow a batch.
    constexpr std::uint64_t least_to_ask = longest_shared_original / 256;
    return size > longest_shared_original ||
           (input == InputKind::compressed && size >= least_to_ask &&
            item.input != standard_stream && claimed_original_size(item) > longest_shared_original);
}

unsigned files_at_once(unsigned threads, Level level, InputKind input) {
    // Any compressed file may turn out to have the large chunks of --max.
    constexpr std::uint64_t to_decode = 128 * mebibyte;
    const std::uint64_t besides_window =
        input == InputKind::compressed ? to_decode : compress_memory(level);
    return static_cast<unsigned>(std::clamp<std::uint64_t>(
        usable_memory() / (besides_window + longest_shared_original), 1, threads));
}

} // namespace huff::cli
