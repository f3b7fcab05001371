// Two probes cover each other's blind spots. One looks at every position of a short piece, and
// sees the repeats of logs and tables, however few different strings they have. The other looks
// at anchors, one position in 256 that the bytes themselves choose, and sees repeats at any
// distance for the price of one vector scan.
#include "block/planner/matches/repeat_probe.hpp"

#include "base/scatter.hpp"
#include "kernels/kernels.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

constexpr unsigned max_string_length = 32;

/// A string pays for a match, and is unlikely to repeat by chance, if it holds about 32 bits.
/// There are few lengths, so that neighbouring windows hash alike.
unsigned worthwhile_length(Bits cost, size_t size) {
    const Bits quarter_bits = 4 * cost / static_cast<Bits>(size);
    return quarter_bits >= 22   ? 6
           : quarter_bits >= 15 ? 8
           : quarter_bits >= 6  ? 16
                                : max_string_length;
}

uint64_t hash_string(const uint8_t* at, unsigned length) {
    constexpr uint64_t golden_ratio = 0x9E3779B97F4A7C15;
    uint64_t hash = (load<uint64_t>(at) << (length < 8 ? 64 - 8 * length : 0)) * golden_ratio;
    for (size_t i = 8; i < length; i += 8) {
        hash = (std::rotl(hash, 32) ^ load<uint64_t>(at + i)) * golden_ratio;
    }
    return hash;
}

} // namespace

unsigned near_repeat_share(Bytes data, size_t seed, unsigned length) {
    constexpr size_t size = kib; // A few lines or records.
    constexpr unsigned index_bits = 10;
    constexpr size_t margin = first_searched + 1 + search_reach;
    if (data.size() < size + margin) {
        return 0;
    }
    alignas(64) std::array<uint32_t, 1U << index_bits> entries{};
    alignas(64) std::array<uint32_t, size> offsets;
    std::array<uint64_t, size / 64> found{};
    kernels().words.find_candidates(&data[scatter(seed, data.size() - size - margin + 1)],
                                    first_searched + 1, size,
                                    {entries.data(), index_bits, length, size}, offsets.data(),
                                    reinterpret_cast<uint8_t*>(found.data()));
    size_t repeats = 0;
    for (const uint64_t bits : found) {
        repeats += static_cast<size_t>(std::popcount(bits));
    }
    return static_cast<unsigned>(256 * repeats / size);
}

unsigned RepeatProbe::repeated_share(const Window& window, Bits cost) {
    const unsigned length = worthwhile_length(cost, window.bytes.size());
    return std::max(near_repeat_share(window.bytes, window.offset, length),
                    share_at_anchors(window.bytes, length));
}

unsigned RepeatProbe::share_at_anchors(Bytes window, unsigned length) {
    constexpr unsigned index_bits = 12; // As many entries as a chunk has anchors.
    /// With few anchors, one or two that repeat would pass for a large share.
    constexpr size_t min_anchors = 32;
    if (anchors_.empty()) {
        anchors_ = anchor_space_.get(1U << index_bits);
        std::ranges::fill(anchors_, 0);
    }
    const size_t words = (window.size() - std::min<size_t>(window.size(), max_string_length)) / 64;
    std::array<uint64_t, max_window_size / 64> bitmap;
    kernels().mark_anchors(window.data(), 64 * words, reinterpret_cast<uint8_t*>(bitmap.data()));

    // Only the first anchor of each word counts, which bounds the work and needs no branch.
    std::array<uint16_t, max_window_size / 64 + 1> with_anchor;
    size_t count = 0;
    for (size_t word = 0; word < words; ++word) {
        with_anchor[count] = static_cast<uint16_t>(word);
        count += bitmap[word] != 0 ? 1U : 0U;
    }
    size_t repeats = 0;
    for (const size_t word : std::span(with_anchor).first(count)) {
        const uint64_t hash = hash_string(
            &window[64 * word + static_cast<size_t>(std::countr_zero(bitmap[word]))], length);
        const auto check = static_cast<uint32_t>(hash >> 24);
        uint32_t& entry = anchors_[hash >> (64 - index_bits)];
        repeats += entry == check ? 1U : 0U;
        entry = check;
    }
    return static_cast<unsigned>(256 * repeats / std::max(count, min_anchors));
}

} // namespace huff::detail
