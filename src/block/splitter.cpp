#include "block/splitter.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

/// A sample below this size misjudges the rarer bytes by more than the time is worth.
constexpr size_t min_sample_size = 8 * kib;
/// Data that has been even for so many segments is likely to stay so, and its counts are well
/// known. One sample then stands for two segments, which costs 0.05% in size and saves up to a
/// tenth of the time.
constexpr size_t min_even_segments = 4;
/// The gain of a join that cannot be made.
constexpr int never = -1;

Bits scaled_payload(const Estimate& counted, size_t size) {
    return counted.payload * static_cast<Bits>(size) / counted.total;
}

Bits block_cost(Bits payload, Bits symbols, size_t size, const Prices& prices) {
    constexpr Bits header_bits = 32;
    if (symbols == 1) {
        return header_bits;
    }
    const Bits tree = prices.block_bits + symbols * prices.tree_symbol_bits;
    return header_bits + std::min(payload + tree, bits_in(size));
}

} // namespace

void Splitter::split(Bytes data, const Effort& effort,
                     const std::function<void(CountedBlock&)>& emit) {
    const Splitting& splitting = effort.splitting;
    prices_ = &effort.prices;
    subsampling_ = static_cast<unsigned>(
        std::clamp<size_t>(data.size() / min_sample_size, 1, splitting.subsampling));

    if (splitting.joins == Splitting::Joins::never || data.size() <= splitting.segment_size) {
        for (size_t offset = 0; offset < data.size(); offset += splitting.segment_size) {
            Candidate alone;
            count_segment(piece_at(data, offset, splitting.segment_size), subsampling_, alone);
            emit(alone.block);
        }
        return;
    }
    link_segments(data, splitting);
    join_best_first();
    for (size_t i = 0; i < candidates_.size(); i = candidates_[i].next) {
        emit(candidates_[i].block);
    }
}

void Splitter::count_segment(Bytes segment, unsigned subsampling, Candidate& candidate) const {
    CountedBlock& block = candidate.block;
    block.data = segment;
    block.counts = count_sample(segment, subsampling);
    block.sampled = subsampling > 1;
    const Estimate counted = estimate(block.counts);
    block.payload = scaled_payload(counted, segment.size());
    candidate.cost = block_cost(block.payload, counted.symbols, segment.size(), *prices_);
}

/// Makes a candidate of each segment, and weighs the joins between them.
void Splitter::link_segments(Bytes data, const Splitting& splitting) {
    const size_t count = (data.size() + splitting.segment_size - 1) / splitting.segment_size;
    candidates_ = candidate_space_.get(count);
    gains_ = gain_space_.get(count);
    // Joining at once where the gain is clear halves the number of estimates on uniform data.
    const bool joins_early = splitting.joins == Splitting::Joins::clear_first;
    std::ranges::fill(gains_, never);
    size_t alike = 0; // The latest segments that would each gain by joining the one before.
    for (size_t i = 0, last = 0, step = 1; i < count; i += step) {
        step = joins_early && alike >= min_even_segments ? 2 : 1;
        count_segment(piece_at(data, i * splitting.segment_size, step * splitting.segment_size),
                      subsampling_ * static_cast<unsigned>(step), candidates_[i]);
        candidates_[i].previous = last;
        candidates_[i].next = i + step;
        if (i == 0) {
            continue;
        }
        weigh_join(last);
        alike = gains_[last] >= 0 ? alike + 1 : 0;
        if (joins_early && gains_[last] > static_cast<int>(prices_->block_bits)) {
            join(last);
            gains_[last] = never;
        } else {
            last = i;
        }
    }
    for (size_t i = 0; joins_early && i < count; i = candidates_[i].next) {
        // Its neighbour may have grown since.
        if (const size_t next = candidates_[i].next;
            next < count && candidates_[next].next > next + 1) {
            weigh_join(i);
        }
    }
}

void Splitter::weigh_join(size_t index) {
    Candidate& first = candidates_[index];
    gains_[index] = never;
    if (first.next < candidates_.size()) {
        const Candidate& second = candidates_[first.next];
        const size_t size = first.block.data.size() + second.block.data.size();
        const Estimate counted = estimate(first.block.counts, second.block.counts);
        first.joined_payload = scaled_payload(counted, size);
        first.joined_cost = block_cost(first.joined_payload, counted.symbols, size, *prices_);
        gains_[index] = static_cast<int>(first.cost + second.cost - first.joined_cost);
    }
}

void Splitter::join(size_t index) {
    Candidate& first = candidates_[index];
    assert(first.next < candidates_.size());
    const Candidate& second = candidates_[first.next];
    for (size_t byte = 0; byte < alphabet_size; ++byte) {
        first.block.counts[byte] += second.block.counts[byte];
    }
    first.block.data = {first.block.data.data(),
                        first.block.data.size() + second.block.data.size()};
    first.block.payload = first.joined_payload;
    first.cost = first.joined_cost;
    gains_[first.next] = never;
    first.next = second.next;
    if (first.next < candidates_.size()) {
        candidates_[first.next].previous = index;
    }
}

void Splitter::join_best_first() {
    for (;;) {
        int best_gain = never;
        for (const int gain : gains_) {
            best_gain = std::max(best_gain, gain);
        }
        if (best_gain < 0) {
            return;
        }
        const auto index =
            static_cast<size_t>(std::ranges::find(gains_, best_gain) - gains_.begin());
        join(index);
        weigh_join(index);
        if (index > 0) {
            weigh_join(candidates_[index].previous);
        }
    }
}

} // namespace huff::detail
