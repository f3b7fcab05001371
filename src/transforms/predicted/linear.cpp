// The fit uses doubles, but only operations that IEEE 754 defines to the bit, in a fixed order, and
// the build forbids fusing them. So every CPU finds the same weights.
#include "transforms/predicted/linear.hpp"

#include "block/cost.hpp"
#include "transforms/integer_code.hpp"
#include "transforms/predicted/format.hpp"

#include <algorithm>
#include <array>
#include <cfenv>
#include <cmath>
#include <memory>

namespace huff::detail {
namespace {

constexpr size_t frame_size = 4 * kib;
constexpr size_t max_order = 32;
constexpr unsigned max_shift = 15;
/// Each further weight gains less, and takes as long to decode as the first.
constexpr size_t fitted_order = 12;

struct Frame {
    size_t order = 0;
    unsigned shift = 0;
    std::array<int16_t, max_order> weights{}; ///< The first is that of the latest word.
};

/// A frame's words as signed numbers, after the max_order words before them.
class Samples {
public:
    explicit Samples(size_t word_size) : unused_bits_(static_cast<unsigned>(32 - 8 * word_size)) {
        std::fill_n(space_.get(), max_order, 0);
    }

    [[nodiscard]] int64_t signed_value(uint32_t word) const {
        return static_cast<int32_t>(word << unused_bits_) >> unused_bits_;
    }
    int64_t* data() { return &space_[max_order]; }

    std::span<int64_t> load(std::span<const uint32_t> words) {
        std::ranges::transform(words, data(), [this](uint32_t word) { return signed_value(word); });
        return {data(), words.size()};
    }

    /// Makes a full frame the history of the next.
    void advance() { std::copy_n(&space_[frame_size], max_order, space_.get()); }

private:
    unsigned unused_bits_;
    std::unique_ptr<int64_t[]> space_ =
        std::make_unique_for_overwrite<int64_t[]>(max_order + frame_size);
};

/// Calls `use(i, prediction)` for each sample in turn; it may set the sample.
template <class Use>
void for_each_prediction(const Frame& frame, const int64_t* samples, size_t count, Use use) {
    const auto run = [&]<size_t Order>() {
        std::array<int64_t, Order> weights;
        std::copy_n(frame.weights.begin(), Order, weights.begin());
        const unsigned shift = frame.shift;
        for (size_t i = 0; i < count; ++i) {
            int64_t sum = 0;
#pragma GCC unroll 32
            for (size_t back = Order; back > 0; --back) { // The latest word is needed last.
                sum += weights[back - 1] * *(samples + i - back);
            }
            use(i, sum >> shift);
        }
    };
    frame.order <= fitted_order ? run.template operator()<fitted_order>()
                                : run.template operator()<max_order>();
}

/// The samples are first tapered by a parabola (Welch's taper), which keeps the frame's cut ends
/// from blurring the result.
std::array<double, fitted_order + 1> autocorrelation(std::span<const int64_t> samples) {
    const auto tapered = std::make_unique_for_overwrite<double[]>(fitted_order + frame_size);
    std::fill_n(tapered.get(), fitted_order, 0.0);
    for (size_t i = 0; i < samples.size(); ++i) {
        tapered[fitted_order + i] =
            static_cast<double>(samples[i] * static_cast<int64_t>((i + 1) * (samples.size() - i)));
    }
    std::array<double, fitted_order + 1> sums{};
    for (size_t i = fitted_order; i < fitted_order + samples.size(); ++i) {
        for (size_t lag = 0; lag <= fitted_order; ++lag) {
            sums[lag] += tapered[i] * tapered[i - lag];
        }
    }
    return sums;
}

/// The weights with the least squared error, by the recursion of Levinson and Durbin.
[[gnu::noinline]] Frame fit_weights(std::span<const int64_t> samples) {
    const auto correlation = autocorrelation(samples);
    std::array<double, fitted_order> weights{};
    Frame frame;
    for (double error = correlation[0]; frame.order < fitted_order && error > 0; ++frame.order) {
        const size_t order = frame.order;
        double unexplained = correlation[order + 1];
        for (size_t i = 0; i < order; ++i) {
            unexplained -= weights[i] * correlation[order - i];
        }
        const double reflection = std::clamp(unexplained / error, -1.0, 1.0);
        const auto old = weights;
        for (size_t i = 0; i < order; ++i) {
            weights[i] -= reflection * old[order - 1 - i];
        }
        weights[order] = reflection;
        error *= 1 - reflection * reflection;
    }

    // Weights of a stable filter stay below 2^fitted_order, so some shift fits them all.
    double largest = 0;
    for (const double weight : weights) {
        largest = std::max(largest, std::abs(weight));
    }
    frame.shift = max_shift;
    while (frame.shift > 0 && largest * (1U << frame.shift) > INT16_MAX - 2) {
        --frame.shift;
    }
    double carried = 0; // Passing each rounding error on keeps the sum of the weights right.
    for (size_t i = 0; i < frame.order; ++i) {
        carried += weights[i] * (1U << frame.shift);
        frame.weights[i] = static_cast<int16_t>(std::lround(carried));
        carried -= frame.weights[i];
    }
    return frame;
}

/// fit_weights() in the default rounding mode, since the calling program may have set another.
Frame fit(std::span<const int64_t> samples) {
    std::fenv_t theirs;
    std::fegetenv(&theirs);
    std::fesetenv(FE_DFL_ENV);
    const Frame frame = fit_weights(samples);
    std::fesetenv(&theirs);
    return frame;
}

Frame read_frame(ByteReader& in) {
    Frame frame;
    frame.order = in.byte();
    frame.shift = in.byte();
    require(frame.order <= max_order && frame.shift <= max_shift,
            "a linear prediction is out of range");
    for (size_t i = 0; i < frame.order; ++i) {
        frame.weights[i] = in.number<int16_t>();
    }
    return frame;
}

/// What is left of one word once the differences at all `distances` are taken.
uint32_t residual_at(std::span<const uint32_t> words, size_t index,
                     std::span<const uint32_t> distances) {
    if (distances.empty()) {
        return words[index];
    }
    const uint32_t earlier =
        index >= distances[0] ? residual_at(words, index - distances[0], distances.subspan(1)) : 0;
    return residual_at(words, index, distances.subspan(1)) - earlier;
}

/// Adds up what residuals would take, as symbols under one tree and raw bits.
class ResidualCost {
public:
    void add(int64_t residual) {
        const uint64_t integer = zigzag(static_cast<uint64_t>(residual));
        ++symbols_[symbol_of(integer, residual_precision)];
        raw_bits_ += raw_width_of(integer, residual_precision);
    }

    [[nodiscard]] Bits total() const { return estimate(symbols_).entropy + raw_bits_; }

private:
    Histogram symbols_{};
    Bits raw_bits_ = 0;
};

} // namespace

bool linear_prediction_pays(std::span<const uint32_t> words, size_t word_size,
                            std::span<const uint32_t> distances) {
    constexpr size_t frames_tried = 4;
    constexpr std::array<uint32_t, 1> neighbour{1};
    constexpr Bits frame_bits = 8 * (2 + 2 * fitted_order);
    Samples samples(word_size);
    ResidualCost fixed;
    ResidualCost fitted;
    Bits frames = 0;
    for (size_t start = 0; start < words.size();
         start += std::max(frame_size, words.size() / frames_tried + 1), ++frames) {
        const std::span frame(samples.data(), std::min(frame_size, words.size() - start));
        for (size_t i = 0; i < frame.size(); ++i) {
            fixed.add(samples.signed_value(residual_at(words, start + i, distances)));
            frame[i] = samples.signed_value(residual_at(words, start + i, neighbour));
        }
        for_each_prediction(
            fit(frame), frame.data(), frame.size(), [&](size_t i, int64_t prediction) {
                fitted.add(samples.signed_value(static_cast<uint32_t>(frame[i] - prediction)));
            });
    }
    // A gain under 2% is not worth decoding at a third of the speed.
    const Bits fitted_bits = fitted.total() + frames * frame_bits;
    return fitted_bits + fitted_bits / 48 < fixed.total();
}

void subtract_linear_prediction(std::span<uint32_t> words, size_t word_size, ByteWriter& out) {
    Samples samples(word_size);
    for (size_t start = 0; start < words.size(); start += frame_size) {
        if (start > 0) {
            samples.advance();
        }
        const std::span<uint32_t> part = piece_at(words, start, frame_size);
        const Frame frame = fit(samples.load(part));
        out.byte(static_cast<uint8_t>(frame.order));
        out.byte(static_cast<uint8_t>(frame.shift));
        for (const int16_t weight : std::span(frame.weights).first(frame.order)) {
            out.number(weight);
        }
        for_each_prediction(
            frame, samples.data(), part.size(),
            [part](size_t i, int64_t prediction) { part[i] -= static_cast<uint32_t>(prediction); });
    }
}

Bytes take_linear_frames(size_t count, ByteReader& in) {
    const Bytes start = in.rest();
    for (size_t done = 0; done < count; done += frame_size) {
        read_frame(in);
    }
    return start.first(start.size() - in.rest().size());
}

void add_linear_prediction(Bytes frames, size_t word_size, std::span<uint32_t> words) {
    ByteReader in(frames);
    Samples samples(word_size);
    for (size_t start = 0; start < words.size(); start += frame_size) {
        if (start > 0) {
            samples.advance();
        }
        const std::span<uint32_t> part = piece_at(words, start, frame_size);
        for_each_prediction(read_frame(in), samples.data(), part.size(),
                            [&](size_t i, int64_t prediction) {
                                part[i] += static_cast<uint32_t>(prediction);
                                samples.data()[i] = samples.signed_value(part[i]);
                            });
    }
}

} // namespace huff::detail
