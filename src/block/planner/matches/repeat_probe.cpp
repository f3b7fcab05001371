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
/// Any value would do that neither zeros nor spaces give.
constexpr uint8_t first_wanted_mix = 0x5B;
/// Room for the anchors of a chunk.
constexpr unsigned hash_index_bits = 12;
/// With fewer anchors in a window, the probe is as good as blind.
constexpr size_t min_anchors = 16;

/// A string pays for a match, and is unlikely to repeat by chance, if it holds about 32 bits.
/// There are few lengths, so that neighbouring windows hash alike.
unsigned worthwhile_length(Bits cost, size_t size) {
    const Bits quarter_bits = 4 * cost / static_cast<Bits>(size);
    return quarter_bits >= 22   ? 6
           : quarter_bits >= 15 ? 8
           : quarter_bits >= 10 ? 12
           : quarter_bits >= 6  ? 16
                                : max_string_length;
}

uint64_t hash_string(const uint8_t* at, unsigned length) {
    constexpr uint64_t golden_ratio = 0x9E3779B97F4A7C15;
    uint64_t hash = (load<uint64_t>(at) << (length < 8 ? 64 - 8 * length : 0)) * golden_ratio;
    for (size_t i = 8; i < length; i += 8) {
        hash = (std::rotl(hash, 32) ^ load<uint64_t>(at + std::min<size_t>(i, length - 8))) *
               golden_ratio;
    }
    return hash;
}

} // namespace

unsigned near_repeat_share(Bytes data, size_t seed, unsigned length, bool with_runs) {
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
    uint32_t repeats = 0;
    if (with_runs) {
        for (const uint64_t bits : found) {
            repeats += static_cast<uint32_t>(std::popcount(bits));
        }
    } else {
        for (const uint32_t offset : offsets) { // That of a run is 1, and so is an idle one.
            repeats += offset > idle_offset ? 1 : 0;
        }
    }
    return static_cast<unsigned>(256 * repeats / size);
}

unsigned RepeatProbe::repeated_share(Window& window, std::optional<Bits> cost) {
    constexpr size_t windows_per_full_probe = 8;
    if (hashes_.empty()) {
        hashes_ = hash_space_.get(1U << hash_index_bits);
        std::ranges::fill(hashes_, 0);
        quiet_windows_ = 0;
        wanted_mix_ = first_wanted_mix;
    }
    const auto adapt_length = [&] {
        length_ = worthwhile_length(cost ? *cost : window.plain_cost(), window.bytes.size());
    };
    const bool was_quiet = quiet_windows_ % windows_per_full_probe != 0;
    if (!was_quiet || cost) {
        adapt_length();
    }
    const Anchors anchors = look_at_anchors(window);
    if (anchors.count <
        min_anchors) { // A small alphabet may not give that value. It gives this one.
        wanted_mix_ = anchor_mix(
            &window.bytes[scatter(window.offset, window.bytes.size() - sizeof(uint32_t))]);
    }
    // Other data has another number of anchors. While that holds, the near probe can rest.
    const bool is_alike = anchors.count >= usual_anchors_ * 3 / 4 &&
                          anchors.count <= usual_anchors_ * 4 / 3 && anchors.count >= min_anchors;
    unsigned share = anchors.repeated_share;
    if (!was_quiet || !is_alike) {
        adapt_length();
        usual_anchors_ = anchors.count;
        // A rival transform takes out the runs by itself.
        const unsigned near = near_repeat_share(window.bytes, window.offset, length_, !cost);
        // The piece has no history before it, so it misses about a third of its repeats.
        share = std::max(share, std::min(near * 3 / 2, 256U));
    }
    // A near miss may have been bad luck, and the next window gets the full probe again.
    quiet_windows_ = share <= negligible_share / 2 ? quiet_windows_ + 1 : 0;
    return share;
}

RepeatProbe::Anchors RepeatProbe::look_at_anchors(const Window& window) {
    // Only a third of each stripe is scanned, so only a third of the repeats find their source.
    constexpr size_t stripe_size = 8 * kib;
    constexpr size_t scanned_words = stripe_size / 3 / 64;
    size_t count = 0;
    size_t repeats = 0;
    for (size_t stripe = 0; stripe + stripe_size <= window.bytes.size(); stripe += stripe_size) {
        const uint8_t* const start =
            &window.bytes[stripe + scatter(window.offset + stripe,
                                           stripe_size - 64 * scanned_words - overshoot)];
        std::array<uint64_t, scanned_words> bitmap;
        kernels().mark_anchors(start, 64 * bitmap.size(), wanted_mix_,
                               reinterpret_cast<uint8_t*>(bitmap.data()));
        // Only the first anchor of each word counts, which bounds the work.
        uint64_t words_with_anchor = 0;
        for (size_t word = bitmap.size(); word-- > 0;) {
            words_with_anchor = 2 * words_with_anchor + (bitmap[word] != 0 ? 1 : 0);
        }
        for (; words_with_anchor != 0; words_with_anchor &= words_with_anchor - 1, ++count) {
            const auto word = static_cast<size_t>(std::countr_zero(words_with_anchor));
            const uint64_t hash =
                hash_string(start + 64 * word + std::countr_zero(bitmap[word]), length_);
            const auto check = static_cast<uint32_t>(hash >> 24);
            uint32_t& entry = hashes_[hash >> (64 - hash_index_bits)];
            repeats += entry == check ? 1U : 0U;
            entry = check;
        }
    }
    // Anchors that are few, or repeat just once or twice, say too little to go by.
    constexpr size_t usual_count = 80;
    const size_t share =
        256 * 3 * (repeats - std::min<size_t>(repeats, 2)) / std::max(count, usual_count);
    return {count, static_cast<unsigned>(std::min<size_t>(share, 256))};
}

} // namespace huff::detail
