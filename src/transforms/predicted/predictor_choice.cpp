#include "transforms/predicted/predictor_choice.hpp"

#include "transforms/integer_code.hpp"

#include <algorithm>
#include <utility>

namespace huff::detail {
namespace {

/// Each piece of a sample starts with this many words that only serve to predict the others.
constexpr size_t warm_up = 3;
constexpr size_t max_sample_words = kib;

/// Sampled words of one channel. They stand at the top of 64 bits, so that sums of any word size
/// wrap as they should.
struct Words {
    std::unique_ptr<uint64_t[]> at = std::make_unique_for_overwrite<uint64_t[]>(max_sample_words);
    size_t size = 0;

    Words& operator-=(const Words& other) {
        for (size_t i = 0; i < size; ++i) {
            at[i] -= other.at[i];
        }
        return *this;
    }

    void subtract_neighbours() {
        uint64_t before = 0;
        for (size_t i = 0; i < size; ++i) {
            at[i] -= std::exchange(before, at[i]);
        }
    }
};

class ChannelSampler {
public:
    /// About `wanted` words are sampled over all channels.
    ChannelSampler(const Region& region, const Prediction& prediction, size_t wanted)
        : region_(region), format_(prediction.format), stride_(format_.stride()),
          first_(region.offset + bytes_before_record(region.offset, prediction.phase, stride_)),
          records_((region.offset + region.bytes.size() - first_) / stride_ - 1),
          pieces_(records_,
                  std::clamp<size_t>(wanted / format_.channels.size(), min_words, max_sample_words),
                  1, region.offset),
          unused_bits_(static_cast<unsigned>(64 - 8 * format_.word_size)) {}

    /// Samples the words of `channel`. If `row` is not 0, the word that many records back is
    /// subtracted from each.
    void sample(size_t channel, size_t row, Words& words) const {
        words.size = 0;
        const size_t distance = row * stride_;
        for (size_t piece = 0; piece < pieces_.count; ++piece) {
            const size_t start =
                first_ + pieces_.start(piece) * stride_ + channel * format_.word_size;
            // The row below does as well as the one above, where that is missing.
            const bool has_below =
                start + distance + pieces_.size * stride_ <= region_.sequence.size();
            const size_t other = start >= distance ? start - distance : start + distance;
            const bool has_other = row != 0 && (start >= distance || has_below);
            for (size_t i = 0; i < pieces_.size * stride_; i += stride_) {
                words.at[words.size++] = word_at(start + i) - (has_other ? word_at(other + i) : 0);
            }
        }
    }

    /// A quick measure, to compare predictors by.
    [[nodiscard]] Bits magnitude(const Words& residuals) const {
        Bits bits = 0;
        // A symbol's number is about four times the logarithm.
        for_each_symbol(residuals, [&bits](unsigned symbol, unsigned) { bits += symbol; });
        return bits;
    }

    /// What the channel would take in the whole region.
    [[nodiscard]] Bits cost(const Words& residuals) const {
        constexpr Bits header_bits = 8 * 12;
        // Bytes have no raw bits, but a small sample judges them better as if they had.
        Histogram symbols{};
        Bits raw_bits = 0;
        for_each_symbol(residuals, [&](unsigned symbol, unsigned width) {
            ++symbols[symbol];
            raw_bits += width;
        });
        // A tree spends a whole bit on a very common symbol, and taking out runs wins back only
        // part of that. So the estimate lies between the entropy and a tree's payload.
        const Estimate counted = estimate(symbols);
        return header_bits +
               (raw_bits + (counted.entropy + counted.payload) / 2 + counted.symbols) *
                   static_cast<Bits>(records_) / std::max<Bits>(counted.total, 1);
    }

private:
    static constexpr size_t min_words = 128;

    [[nodiscard]] uint64_t word_at(size_t offset) const {
        uint64_t word = 0;
        if (offset + sizeof word <= region_.sequence.size()) [[likely]] {
            word = load<uint64_t>(&region_.sequence[offset]);
        } else {
            std::memcpy(&word, &region_.sequence[offset], format_.word_size);
        }
        return (format_.big_endian ? __builtin_bswap64(word) >> unused_bits_ : word)
               << unused_bits_;
    }

    /// Calls `use` with each residual's symbol, and its number of raw bits.
    template <class Use>
    void for_each_symbol(const Words& residuals, Use use) const {
        for (size_t start = 0; start < residuals.size; start += pieces_.size) {
            for (size_t i = start + warm_up; i < start + pieces_.size; ++i) {
                const uint64_t integer = zigzag(residuals.at[i]) >> unused_bits_;
                use(static_cast<unsigned>(symbol_of(integer, residual_precision)),
                    raw_width_of(integer, residual_precision));
            }
        }
    }

    const Region& region_;
    const PredictedFormat& format_;
    size_t stride_;
    size_t first_;   // The offset of the region's first whole record.
    size_t records_; // Less one, so that a channel number may run on into the next record.
    SamplePieces pieces_;
    unsigned unused_bits_;
};

/// Where a word ends: numbers are most predictable in their highest byte.
size_t highest_byte_of_words(const PlaneChoice& planes, size_t word_size) {
    std::array<int, 8> costs{};
    const size_t stride = planes.layout.format.stride;
    for (size_t plane = 0; plane < std::max(stride, word_size); ++plane) {
        costs[plane % word_size] += planes.delta_costs[plane % stride];
    }
    return static_cast<size_t>(std::min_element(costs.data(), costs.data() + word_size) -
                               costs.data());
}

/// The cost under first or second differences, whichever is less. Smooth words need the second to
/// beat a coding of their bytes one by one.
Bits cost_by_differences(const Region& region, const Prediction& prediction) {
    const ChannelSampler sampler(region, prediction, region.records->sample_words / 2);
    Bits cost = 0;
    Words words;
    for (size_t channel = 0; channel < prediction.format.channels.size(); ++channel) {
        sampler.sample(channel, 0, words);
        words.subtract_neighbours();
        const Bits first = sampler.cost(words);
        words.subtract_neighbours();
        cost += std::min(first, sampler.cost(words));
    }
    return cost;
}

} // namespace

Bits estimate_cost(const Region& region, const Prediction& prediction) {
    const ChannelSampler sampler(region, prediction, region.records->sample_words);
    Bits cost = 0;
    Words words;
    Words before;
    for (size_t channel = 0; channel < prediction.format.channels.size(); ++channel) {
        const auto& [relative, distances] = prediction.format.channels[channel];
        const size_t row = std::ranges::max(distances) > 1 ? std::ranges::max(distances) : 0;
        sampler.sample(channel, row, words);
        if (relative) {
            sampler.sample(channel - 1, row, before);
            words -= before;
        }
        for (auto left = std::ranges::count(distances, 1U); left > 0; --left) {
            words.subtract_neighbours();
        }
        cost += sampler.cost(words);
    }
    return cost;
}

Prediction choose_words(const Region& region, const PlaneChoice& planes, size_t stride) {
    Prediction best;
    Bits best_cost = INT64_MAX;
    const auto consider = [&](size_t word_size, bool big_endian, size_t channels,
                              size_t first_byte) {
        Prediction candidate{{word_size, big_endian, {channels, {false, {1}}}},
                             (region.offset + first_byte) % word_size};
        // Where the high bytes seldom change, both byte orders cost about the same. Big-endian is
        // rarer, so it must win by a margin.
        if (const Bits cost = cost_by_differences(region, candidate);
            cost + (big_endian && word_size == 2 ? cost / 32 : 0) < best_cost) {
            best = std::move(candidate);
            // Wider words are tried later, and a near tie goes to them: they gain more from the
            // predictors that have yet to be chosen.
            best_cost = word_size == 1 ? cost + cost / 32 : cost;
        }
    };
    for (const size_t word_size : word_sizes) {
        if (stride % word_size != 0) {
            continue;
        }
        const size_t highest = highest_byte_of_words(planes, word_size);
        consider(word_size, false, stride / word_size, highest + 1);
        if (word_size > 1) {
            consider(word_size, true, stride / word_size, highest);
        }
        // Small numbers in wide words have several constant bytes, which hide where a word ends. So
        // each cheap byte beside a far dearer one is tried as the end of a word too.
        for (size_t first = 0; word_size > 3 && first < word_size; ++first) {
            const auto cost_at = [&](size_t byte) {
                return planes.delta_costs[byte % word_size % planes.layout.format.stride];
            };
            const bool is_quiet = cost_at(first) <= cost_at(highest) + cost_at(highest) / 2 + 16;
            if (is_quiet && first != highest && cost_at(first + 1) > 2 * cost_at(first) + 32) {
                consider(word_size, false, stride / word_size, first + 1);
            }
            if (is_quiet && first != highest &&
                cost_at(first + word_size - 1) > 2 * cost_at(first) + 32) {
                consider(word_size, true, stride / word_size, first);
            }
        }
    }
    return best;
}

void start_at_leading_channel(const Region& region, Prediction& prediction) {
    constexpr size_t max_related_channels = 4; // Stereo, or the colours of a pixel.
    const size_t channels = prediction.format.channels.size();
    if (channels == 1 || channels > max_related_channels) {
        return;
    }
    const ChannelSampler sampler(region, prediction, region.records->sample_words);
    std::array<Words, 2> sampled;
    std::pair<Bits, size_t> least{INT64_MAX, 0}; // A saving, and its channel.
    for (size_t channel = 0; channel <= channels; ++channel) {
        Words& words = sampled[channel % 2];
        sampler.sample(channel, 0, words);
        words.subtract_neighbours();
        words.subtract_neighbours();
        if (channel > 0) {
            Words& difference = sampled[(channel + 1) % 2];
            difference -= words;
            least = std::min(least, {sampler.magnitude(words) - sampler.magnitude(difference),
                                     channel % channels});
        }
    }
    prediction.phase = (prediction.phase + least.second * prediction.format.word_size) %
                       prediction.format.stride();
}

void choose_predictors(const Region& region, size_t row, Prediction& prediction) {
    const ChannelSampler sampler(region, prediction, region.records->sample_words);
    std::vector<Predictor>& channels = prediction.format.channels;
    std::vector<Bits> best(channels.size(), INT64_MAX);
    std::array<Words, 2> sampled; // This channel's words and the last one's, in turn.
    Words words;
    for (const bool with_row : {false, true}) {
        for (size_t channel = 0; channel < channels.size() && (!with_row || row != 0); ++channel) {
            sampler.sample(channel, with_row ? row : 0, sampled[channel % 2]);
            for (const bool relative : {false, true}) {
                if (relative && channel == 0) {
                    continue;
                }
                words.size = sampled[channel % 2].size;
                std::copy_n(sampled[channel % 2].at.get(), words.size, words.at.get());
                if (relative) {
                    words -= sampled[(channel + 1) % 2];
                }
                // More differences help up to some order, and then only add noise.
                Predictor predictor{relative, {with_row ? static_cast<uint32_t>(row) : 0}};
                Bits last = INT64_MAX;
                for (size_t taken = with_row ? 1 : 0;; predictor.distances[taken++] = 1) {
                    const Bits bits = sampler.magnitude(words);
                    // Each step takes time, so it must win by a margin.
                    if (bits + bits / 128 < best[channel]) {
                        best[channel] = bits;
                        channels[channel] = predictor;
                    }
                    if (bits >= std::exchange(last, bits) || taken == predictor.distances.size()) {
                        break;
                    }
                    words.subtract_neighbours();
                }
            }
        }
    }
}

} // namespace huff::detail
