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

/// 0 if the size cannot be read. The file's own job reports the error later.
std::uint64_t claimed_original_size(const Job& job) {
    try {
        InputFile input(job.input);
        return input.is_seekable() ? read_info(input).original_bytes : 0;
    } catch (const Failure&) {
        return 0;
    } catch (const Error&) {
        return 0;
    }
}

} // namespace

bool needs_much_memory(const Job& job, InputKind input) {
    const std::uint64_t size = job.size.value_or(0);
    // Few originals shrink more than 256 times, so a smaller compressed file is not asked for its
    // size. Opening each small file twice would slow a batch.
    constexpr std::uint64_t least_to_ask = longest_shared_original / 256;
    return size > longest_shared_original ||
           (input == InputKind::compressed && size >= least_to_ask &&
            job.input != standard_stream && claimed_original_size(job) > longest_shared_original);
}

unsigned files_at_once(unsigned threads, Level level, InputKind input) {
    // These are well above one thread's share of the peaks in docs/performance.md. Any compressed
    // file may turn out to have the large chunks of --max.
    const std::uint64_t besides_window = input == InputKind::compressed ? 128 * mebibyte
                                         : level == Level::max          ? 300 * mebibyte
                                         : level >= Level{7}            ? 96 * mebibyte
                                                                        : 32 * mebibyte;
    return static_cast<unsigned>(std::clamp<std::uint64_t>(
        usable_memory() / (besides_window + longest_shared_original), 1, threads));
}

} // namespace huff::cli
