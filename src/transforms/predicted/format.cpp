// Records are cut into byte planes first. A channel's words are then put together from whole
// planes, which vectorises for any word size, byte order and number of channels.
#include "transforms/predicted/format.hpp"

#include "transforms/block_input.hpp"
#include "transforms/planes/format.hpp"
#include "transforms/predicted/linear.hpp"
#include "transforms/raw_bits.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

constexpr unsigned big_endian_flag = 128;
constexpr unsigned distance_count_mask = 3;
constexpr unsigned relative_flag = 4;
constexpr unsigned linear_flag = 8;
constexpr size_t max_distance = 1024 * kib;

/// The words of one channel at a time, and the steps between them and their residuals.
template <class Word>
class Channel {
public:
    /// `space` has room for the words of a channel, and padding.
    Channel(size_t word_size, bool big_endian, MutableBytes planes, size_t count,
            MutableBytes space)
        : words(reinterpret_cast<Word*>(space.data()), count), word_size_(word_size),
          big_endian_(big_endian), planes_(planes) {}

    void gather(size_t channel) { gather_part(channel, 0, words); }

    void scatter(size_t channel) {
        for (unsigned byte = 0; byte < word_size_; ++byte) {
            loops.scatter(words.data(), words.size(), byte, plane(channel, byte));
        }
    }

    /// Adds or subtracts the words of another channel.
    [[gnu::noinline]] void combine(size_t channel, void (*operation)(Word*, const Word*, size_t)) {
        Batch other;
        for (size_t done = 0; done < words.size(); done += other.size()) {
            const size_t size = std::min(other.size(), words.size() - done);
            gather_part(channel, done, {other.data(), size});
            operation(&words[done], other.data(), size);
        }
    }

    /// From the back, so that each word is still there when it is needed.
    [[gnu::noinline]] void subtract_earlier(size_t distance) {
        Batch earlier;
        for (size_t end = words.size(); end > distance;) {
            const size_t size = std::min(earlier.size(), end - distance);
            end -= size;
            std::copy_n(&words[end - distance], size, earlier.begin());
            loops.subtract(&words[end], earlier.data(), size);
        }
    }

    void add_earlier(size_t distance) {
        constexpr size_t min_vector_distance = 16;
        if (distance == 1) {
            loops.sum(words.data(), words.size());
        } else if (distance < min_vector_distance) {
            for (size_t i = distance; i < words.size(); ++i) {
                words[i] = static_cast<Word>(words[i] + words[i - distance]);
            }
        } else {
            for (size_t i = distance; i < words.size(); i += distance) {
                loops.add(&words[i], &words[i - distance], std::min(distance, words.size() - i));
            }
        }
    }

    const ChannelKernels<Word>& loops = kernels().words.channel<Word>();
    const std::span<Word> words;

private:
    /// Functions with a Batch are not inlined, so that it is off the stack while inner blocks are
    /// coded.
    using Batch = std::array<Word, 4 * kib / sizeof(Word)>;

    /// Byte 0 is the lowest.
    [[nodiscard]] uint8_t* plane(size_t channel, size_t byte) const {
        return &planes_[(channel * word_size_ + (big_endian_ ? word_size_ - 1 - byte : byte)) *
                        words.size()];
    }

    void gather_part(size_t channel, size_t first, std::span<Word> to) const {
        loops.gather(plane(channel, 0) + first,
                     big_endian_ ? -std::ssize(words) : std::ssize(words), word_size_, to.size(),
                     to.data());
    }

    size_t word_size_;
    bool big_endian_;
    MutableBytes planes_;
};

/// Calls `use` with a value of the type in which words of `size` bytes are held.
template <class Use>
void with_word_type(size_t size, Use use) {
    size == 1 ? use(uint8_t{}) : size == 8 ? use(uint64_t{}) : use(uint32_t{});
}

/// Also checks that each symbol stands for a number that fits a word.
size_t count_raw_bits(Bytes symbols, size_t word_size) {
    if (word_size == 1) {
        return 0;
    }
    const RawWidths widths = kernels().sum_widths(symbols.data(), symbols.size(),
                                                  1U << residual_precision, residual_precision);
    require(widths.widest + residual_precision < 8 * word_size,
            "a residual is too large for its word");
    return widths.total;
}

/// Turns the channel's words into residuals, and writes how.
template <class Word>
void predict(Channel<Word>& channel, size_t number, Predictor predictor, size_t word_size,
             bool may_fit, ByteWriter& out) {
    channel.gather(number);
    if (predictor.relative) {
        channel.combine(number - 1, channel.loops.subtract);
    }
    auto distances = static_cast<size_t>(std::ranges::find(predictor.distances, 0U) -
                                         predictor.distances.begin());
    bool linear = false;
    if constexpr (sizeof(Word) == 4) {
        linear = may_fit && distances > 0 &&
                 linear_prediction_pays(channel.words, word_size,
                                        std::span(predictor.distances).first(distances));
        if (linear) { // One difference takes out the mean, which would swamp the fit.
            predictor.distances = {1};
            distances = 1;
        }
    }
    out.byte(static_cast<uint8_t>(distances | (predictor.relative ? relative_flag : 0) |
                                  (linear ? linear_flag : 0)));
    for (const uint32_t distance : std::span(predictor.distances).first(distances)) {
        out.varint(distance);
        channel.subtract_earlier(distance);
    }
    if constexpr (sizeof(Word) == 4) {
        if (linear) {
            subtract_linear_prediction(channel.words, word_size, out);
        }
    }
}

template <class Word>
void read_channel(Channel<Word>& channel, size_t number, size_t word_size, ByteReader& in,
                  MutableBytes symbol_space, Buffer<>& staging,
                  const std::function<void(MutableBytes)>& read_sequence) {
    const size_t count = channel.words.size();
    const unsigned steps = in.byte();
    const bool relative = (steps & relative_flag) != 0;
    const bool linear = (steps & linear_flag) != 0;
    require(steps < 2 * linear_flag && (!relative || number > 0) && (!linear || sizeof(Word) == 4),
            "a channel's steps are not valid");
    std::array<size_t, distance_count_mask> distance_space;
    const auto distances = std::span(distance_space).first(steps & distance_count_mask);
    for (size_t& distance : distances) {
        distance = in.varint_within(1, max_distance, "a distance is out of range");
    }
    const Bytes frames = linear ? take_linear_frames(count, in) : Bytes{};

    const MutableBytes symbols = symbol_space.first(count);
    read_sequence(symbols);
    std::memset(symbols.data() + count, 0, max_word_count); // These take no raw bits.
    const uint8_t* const raw_bits = take_raw_bits(count_raw_bits(symbols, word_size), in, staging);
    channel.loops.read_residuals(symbols.data(), count, raw_bits, channel.words.data());
    if constexpr (sizeof(Word) == 4) {
        if (linear) {
            add_linear_prediction(frames, word_size, channel.words);
        }
    }
    for (const size_t distance : distances) {
        channel.add_earlier(distance);
    }
    if (relative) {
        channel.combine(number - 1, channel.loops.add);
    }
    channel.scatter(number);
}

} // namespace

void write_predicted(const PredictedFormat& format, bool may_fit, Bytes records, Buffer<>& scratch,
                     ByteWriter& out, const std::function<void(Bytes)>& write_sequence) {
    assert(!records.empty() && records.size() % format.stride() == 0 &&
           !format.channels[0].relative);
    const size_t count = records.size() / format.stride();
    out.byte(static_cast<uint8_t>(format.word_size | (format.big_endian ? big_endian_flag : 0)));
    out.varint(format.channels.size());
    with_word_type(format.word_size, [&]<class Word>(Word) {
        const auto [planes, words, symbols, raw_bits] =
            carve(scratch, records.size(), (count + max_word_count) * sizeof(Word),
                  count + max_word_count, count * format.word_size + overshoot);
        split_planes(records, format.stride(), planes);
        Channel<Word> channel(format.word_size, format.big_endian, planes, count, words);
        for (size_t number = 0; number < format.channels.size(); ++number) {
            predict(channel, number, format.channels[number], format.word_size, may_fit, out);
            const size_t bits = channel.loops.write_residuals(
                channel.words.data(), count, format.word_size, symbols.data(), raw_bits.data());
            write_sequence(symbols.first(count));
            out.bytes(raw_bits.first(bytes_for_bits(bits)));
        }
    });
}

void read_predicted(const BlockInput& block) {
    ByteReader& in = block.in;
    const MutableBytes records = block.out();
    const unsigned form = in.byte();
    const size_t word_size = form & ~big_endian_flag;
    if (std::ranges::find(word_sizes, word_size) == word_sizes.end() ||
        form == big_endian_flag + 1) {
        fail_newer("word form", form);
    }
    const size_t channels =
        in.varint_within(1, max_stride / word_size, "a channel count is out of range");
    const size_t stride = word_size * channels;
    require(records.size() % stride == 0, "a predicted block ends inside a record");
    const size_t count = records.size() / stride;

    with_word_type(word_size, [&]<class Word>(Word) {
        const auto [planes, words, symbols] =
            carve(block.scratch.parts, records.size(), (count + max_word_count) * sizeof(Word),
                  count + max_word_count);
        Channel<Word> channel(word_size, form != word_size, planes, count, words);
        for (size_t number = 0; number < channels; ++number) {
            read_channel(channel, number, word_size, in, symbols, block.scratch.staging,
                         block.read_sequence);
        }
        join_planes(planes, stride, records);
    });
}

} // namespace huff::detail
