#include "tree/serialize.hpp"

#include "base/bit_io.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

constexpr unsigned rice_parameter_bits = 2;
constexpr unsigned rice_parameters = 1U << rice_parameter_bits;
constexpr const char* bad_tree = "a tree is not valid";

/// Neighbouring bytes tend to be about as common, so a length is sent as its difference from a
/// running average, in the order 0, -1, 1, -2, 2...
class LengthPredictor {
public:
    unsigned residual_of(unsigned length) {
        const int difference = static_cast<int>(length) - prediction();
        learn(static_cast<int>(length));
        return static_cast<unsigned>((difference * 2) ^ (difference >> 31));
    }

    /// The result may be out of range, or negative.
    int length_of(unsigned residual) {
        const int length =
            prediction() + (static_cast<int>(residual / 2) ^ -static_cast<int>(residual % 2));
        learn(length);
        return length;
    }

private:
    [[nodiscard]] int prediction() const { return (sixteenths_ + 8) >> 4; }
    void learn(int length) { sixteenths_ = (sixteenths_ >> 1) + 8 * length; }

    int sixteenths_ = 8 * 16; // The running average, in 16ths of a bit.
};

/// Elias gamma: `value`, which is at least 1, after one zero for each bit but its first.
void put_gamma(BitWriter& bits, size_t value) {
    bits.put(static_cast<uint32_t>(value), 2 * static_cast<unsigned>(std::bit_width(value)) - 1);
}

size_t get_gamma(BitReader& bits) {
    // No gap or span in an alphabet of 256 needs more than eight zeros.
    const auto zeros = static_cast<unsigned>(std::countl_zero(bits.peek() | 1U << 8));
    bits.skip(std::min(zeros, 9U));
    bits.expect(zeros <= 8, bad_tree);
    return bits.get(zeros + 1);
}

/// Rice: `value` >> k zeros, a one, then the low k bits.
void put_rice(BitWriter& bits, unsigned value, unsigned k) {
    unsigned zeros = value >> k;
    for (; zeros >= 24; zeros -= 24)
        [[unlikely]] {
            bits.put(0, 24);
        }
    bits.put(1U << k | (value & ((1U << k) - 1)), zeros + 1 + k);
}

unsigned get_rice(BitReader& bits, unsigned k) {
    constexpr unsigned step = 32;
    unsigned zeros = 0;
    uint64_t ahead = bits.peek();
    while (ahead >> (64 - step) == 0)
        [[unlikely]] {
            bits.skip(step);
            zeros += step;
            bits.expect(zeros < 2 * max_code_length, bad_tree);
            ahead = bits.peek();
        }
    const auto more = static_cast<unsigned>(std::countl_zero(ahead));
    bits.skip(more + 1 + k);
    // The top bits now read 2^k plus the low bits.
    return ((zeros + more - 1) << k) + static_cast<unsigned>(ahead >> (63 - more - k));
}

unsigned cheapest_rice_parameter(Bytes residuals) {
    // Each step up in k costs a bit per residual, and halves the zeros.
    const auto zeros_at = [residuals](unsigned k) {
        uint16_t zeros = 0;
        for (const uint8_t residual : residuals) {
            zeros = static_cast<uint16_t>(zeros + (residual >> k));
        }
        return size_t{zeros};
    };
    unsigned k = 0;
    for (size_t zeros = zeros_at(0); k + 1 < rice_parameters; ++k) {
        const size_t fewer = zeros_at(k + 1);
        if (zeros - fewer <= residuals.size()) {
            break;
        }
        zeros = fewer;
    }
    return k;
}

} // namespace

// Flattened, so that the bit stream's state stays in registers.
[[gnu::flatten]] void write_tree(const CodeLengths& lengths, ByteWriter& out) {
    std::array<uint8_t, alphabet_size> bytes;
    const size_t count = list_coded_bytes(lengths, bytes);
    std::array<uint8_t, alphabet_size> residuals;
    LengthPredictor predictor;
    for (size_t i = 0; i < count; ++i) {
        residuals[i] = static_cast<uint8_t>(predictor.residual_of(lengths[bytes[i]]));
    }
    const unsigned k = cheapest_rice_parameter({residuals.data(), count});

    // The bytes that have a code form spans of consecutive values. Each span is sent as the gap
    // before it, its size, and its code lengths.
    BitWriter bits(out);
    bits.put(k, rice_parameter_bits);
    for (size_t sent = 0; sent < count;) {
        // Only the first gap can be empty, so it is sent as one more.
        put_gamma(bits, sent == 0 ? bytes[0] + 1U : bytes[sent] - bytes[sent - 1] - 1U);
        size_t span_end = sent + 1;
        while (span_end < count && bytes[span_end] == bytes[span_end - 1] + 1) {
            ++span_end;
        }
        put_gamma(bits, span_end - sent);
        for (; sent < span_end; ++sent) {
            put_rice(bits, residuals[sent], k);
        }
    }
    bits.finish();
}

[[gnu::flatten]] CodeLengths read_tree(ByteReader& in) {
    // A code of length L takes 2^-L of all bit strings. The tree is full when they add up to 1.
    constexpr uint64_t full = uint64_t{1} << max_code_length;
    uint64_t taken = 0;

    CodeLengths lengths{};
    LengthPredictor predictor;
    BitReader bits(in);
    const unsigned k = bits.get(rice_parameter_bits);
    for (size_t byte = 0; taken < full;) {
        byte += get_gamma(bits) - (taken == 0 ? 1 : 0);
        const size_t span_end = byte + get_gamma(bits);
        bits.expect(span_end <= alphabet_size, bad_tree);
        const auto add = [&](unsigned residual) {
            const int length = predictor.length_of(residual);
            bits.expect(length >= 1 && length <= static_cast<int>(max_code_length), bad_tree);
            lengths[byte++] = static_cast<uint8_t>(length);
            taken += full >> length;
        };
        while (byte < span_end) {
            // One look at the input serves a group of codes, unless one of them is unusually long.
            constexpr size_t group = 4;
            constexpr unsigned usual_size = BitReader::peek_length / group;
            uint64_t ahead = bits.peek();
            for (size_t i = 0; i < group && byte < span_end; ++i) {
                const auto zeros = static_cast<unsigned>(std::countl_zero(ahead | 1));
                const unsigned size = zeros + 1 + k;
                if (size > usual_size) [[unlikely]] {
                    add(get_rice(bits, k));
                    break;
                }
                bits.skip(size);
                add(((zeros - 1) << k) + static_cast<unsigned>(ahead >> (64 - size)));
                ahead <<= size;
            }
        }
    }
    bits.expect(taken == full, bad_tree);
    bits.finish();
    return lengths;
}

} // namespace huff::detail
