#include "transforms/matches/repeat_scan.hpp"

#include "base/runs.hpp"
#include "base/scatter.hpp"
#include "kernels/kernels.hpp"
#include "transforms/matches/common_length.hpp"

#include <algorithm>
#include <utility>

namespace huff::detail {
namespace {

constexpr uint32_t position_mask = (1U << max_position_bits) - 1;

/// Denser anchors would tell more, but the scan already takes a fifth of the time on numbers.
constexpr uint32_t anchor_span = 256;

/// Each anchor is entered under two keys. The short one finds the shortest matches that pay. In a
/// small alphabet it only finds chance repeats, which would hide the real ones from it.
constexpr size_t short_key_length = 6;
constexpr size_t long_key_length = 24;

uint64_t short_hash(const uint8_t* at) {
    return (load<uint64_t>(at) << (64 - 8 * short_key_length)) * hash_multiplier;
}

uint64_t long_hash(const uint8_t* at) {
    uint64_t hash = 0;
    for (size_t i = 0; i < long_key_length; i += sizeof(uint64_t)) {
        hash = (std::rotl(hash, 32) ^ load<uint64_t>(at + i)) * hash_multiplier;
    }
    return hash;
}

/// The whole match around `anchor`, as far as it lies from `earliest` on.
Match measure(Bytes sequence, uint32_t anchor, uint32_t offset, size_t earliest) {
    uint32_t start = anchor;
    while (start > std::max<size_t>(earliest, offset) &&
           sequence[start - 1] == sequence[start - 1 - offset]) {
        --start;
    }
    return {start,
            anchor - start + common_length(&sequence[anchor], offset, sequence.size() - anchor),
            offset};
}

} // namespace

std::span<const Match> RepeatScan::repeats_in(Bytes sequence, size_t start, size_t end) {
    if (table_.empty()) {
        // With two entries for each key, most of them last until the sequence ends.
        index_bits_ = static_cast<unsigned>(std::bit_width(3 * sequence.size() / anchor_span | 63));
        table_ = table_space_.get(size_t{1} << index_bits_);
        std::ranges::fill(table_, 0);
        scanned_ = covered_ = 0;
        repeats_.clear();
        short_hits_.clear();
    }
    scan(sequence, end);
    for (ScratchVector<Match>* const list : {&repeats_, &short_hits_}) {
        list->erase(list->begin(), std::ranges::upper_bound(*list, start, {}, &Match::end));
    }
    return {repeats_.begin(), std::ranges::lower_bound(repeats_, end, {}, &Match::start)};
}

inline uint32_t RepeatScan::swap_entry(uint64_t hash, uint32_t anchor) {
    const uint32_t entry =
        (static_cast<uint32_t>(hash << index_bits_ >> 32) & ~position_mask) | anchor;
    const uint32_t old =
        std::exchange(table_[static_cast<size_t>(hash >> (64 - index_bits_))], entry);
    return (entry - old) & ((entry ^ old) <= position_mask ? position_mask : 0);
}

void RepeatScan::scan(Bytes sequence, size_t end) {
    const size_t last = sequence.size() - std::min(sequence.size(), long_key_length);
    std::array<uint32_t, 32> places;
    std::array<Match, places.size()> short_hits;
    while (scanned_ < end && scanned_ + anchor_span <= last) {
        const size_t spans = std::min(places.size(), (last - scanned_) / anchor_span);
        kernels().words.pick_anchors(&sequence[scanned_], spans, anchor_span, sizeof(uint32_t),
                                     places.data());
        size_t short_count = 0;
        for (size_t i = 0; i < spans; ++i) {
            const auto anchor = static_cast<uint32_t>(scanned_ + places[i]);
            const uint32_t near = swap_entry(short_hash(&sequence[anchor]), anchor);
            const uint32_t far = swap_entry(long_hash(&sequence[anchor]), anchor);
            short_hits[short_count] = {anchor, 1, near};
            short_count += (near != 0) & (far == 0) & (anchor >= covered_);
            if (far != 0 && anchor >= covered_) {
                // Two strings with the same hash can still differ.
                if (const Match repeat = measure(sequence, anchor, far, covered_);
                    repeat.length >= long_key_length) {
                    repeats_.push_back(repeat);
                    covered_ = repeat.end();
                }
            }
        }
        short_hits_.insert(short_hits_.end(), short_hits.data(), short_hits.data() + short_count);
        scanned_ = std::max(scanned_ + spans * anchor_span, covered_);
    }
}

Bits RepeatScan::expected_saving(Bytes sequence, size_t start, size_t end, Bits cost,
                                 bool with_runs) {
    /// What a match takes besides the raw bits of its offset.
    constexpr Bits match_bits = 9;
    /// In a small alphabet nearly every anchor is a short hit, and a sample of them says as much.
    constexpr size_t enough_short_hits = 32;
    const auto saving_of = [&](const Match& repeat) -> Bits {
        if (repeat.length < short_key_length || repeat.start >= end) {
            return 0;
        }
        const Bytes inside = sequence.first(std::min<size_t>(repeat.end(), end))
                                 .subspan(std::max<size_t>(repeat.start, start));
        const auto length =
            static_cast<Bits>(with_runs ? inside.size() : size_without_runs(inside));
        const Bits gain = cost * length / static_cast<Bits>(end - start) - match_bits -
                          static_cast<Bits>(std::bit_width(repeat.offset));
        // A position is an anchor in both copies about once in two spans, so a short repeat stands
        // for many that were missed.
        const Bits chances = repeat.length - Bits{short_key_length - 1};
        return std::max<Bits>(gain, 0) * (chances + 2 * Bits{anchor_span}) / chances;
    };
    Bits saving = 0;
    for (const Match& repeat : repeats_in(sequence, start, end)) {
        saving += saving_of(repeat);
    }
    const size_t step = std::max<size_t>(1, short_hits_.size() / enough_short_hits);
    for (size_t i = 0; i < short_hits_.size(); i += step) {
        // No hit is measured further than its neighbours, so that no input makes this slow.
        const Match& hit = short_hits_[i];
        const Match repeat = measure(
            sequence.first(std::min<size_t>(sequence.size(), hit.start + anchor_span)), hit.start,
            hit.offset, std::max<size_t>(start + anchor_span, hit.start) - anchor_span);
        saving += saving_of(repeat) * static_cast<Bits>(step);
    }
    return std::min(saving, cost);
}

unsigned near_repeat_share(Bytes data, size_t seed, unsigned length, bool with_runs) {
    constexpr size_t most = kib; // A few lines or records.
    constexpr unsigned index_bits = 10;
    constexpr size_t margin = first_searched + 1 + search_reach;
    if (data.size() < 64 + margin) {
        return 0;
    }
    const size_t size = std::min(most, (data.size() - margin) / 64 * 64);
    alignas(64) std::array<uint32_t, 1U << index_bits> entries{};
    alignas(64) std::array<uint32_t, most> offsets;
    std::array<uint64_t, most / 64> found{};
    kernels().words.find_candidates(&data[scatter(seed, data.size() - size - margin + 1)],
                                    first_searched + 1, size,
                                    {entries.data(), index_bits, usual_position_bits, length, most},
                                    offsets.data(), reinterpret_cast<uint8_t*>(found.data()));
    uint32_t repeats = 0;
    if (with_runs) {
        for (const uint64_t bits : found) {
            repeats += static_cast<uint32_t>(std::popcount(bits));
        }
    } else {
        // The offset of a run is 1, and so is that of a position without a candidate.
        for (const uint32_t offset : std::span(offsets).first(size)) {
            repeats += offset > idle_offset ? 1 : 0;
        }
    }
    return static_cast<unsigned>(256 * repeats / size);
}

} // namespace huff::detail
