// Vectors of 32-bit words, for the kernels that work on offsets, hashes and residuals.
//
// The compiler's vector types give the arithmetic. A kernel set adds a type `W` with the few
// primitives that they lack; PlainWords says what each does.
#pragma once

#include "base/bytes.hpp"

namespace huff::detail::vector {

/// 2^32 divided by the golden ratio. Multiplying by it spreads a word's low bits over the high
/// ones.
inline constexpr uint32_t golden_ratio = 0x9E3779B1;

// Both give 64 for 0. So do the newer x86 instructions, but GCC would test for it all the same.
static inline uint64_t trailing_zeros(uint64_t bits) {
#if defined(__BMI__)
    return __builtin_ia32_tzcnt_u64(bits);
#else
    return bits == 0 ? 64 : static_cast<uint64_t>(__builtin_ctzll(bits));
#endif
}

static inline uint64_t leading_zeros(uint64_t bits) {
#if defined(__LZCNT__)
    return __builtin_ia32_lzcnt_u64(bits);
#else
    return bits == 0 ? 64 : static_cast<uint64_t>(__builtin_clzll(bits));
#endif
}

template <class W>
[[gnu::always_inline]] inline typename W::Words load_words(const void* from) {
    typename W::Words words;
    std::memcpy(&words, from, sizeof words);
    return words;
}

template <class Words>
[[gnu::always_inline]] inline void store_words(uint32_t* to, Words words) {
    std::memcpy(to, &words, sizeof words);
}

/// 0, 1, 2...
template <class W>
[[gnu::always_inline]] inline typename W::Words lane_numbers() {
    static constexpr uint32_t numbers[16] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return load_words<W>(numbers);
}

/// Each word plus all those before it. `W` may have a quicker way of its own.
template <class W>
[[gnu::always_inline]] inline typename W::Words running_sums(typename W::Words words) {
    if constexpr (requires { W::running_sums(words); }) {
        return W::running_sums(words);
    }
    const auto lanes = lane_numbers<W>();
#pragma GCC unroll 4
    for (uint32_t distance = 1; distance < W::count; distance *= 2) {
        words += lanes >= distance ? W::permute(words, lanes - distance) : typename W::Words{};
    }
    return words;
}

/// Reads widths[i] bits for word i from a padded bit string, lowest bit first, and moves `position`
/// past them. No width is above 29, so that one vector load holds all the bits.
template <class W>
[[gnu::always_inline]] inline typename W::Words read_raw_bits(const uint8_t* bits, size_t& position,
                                                              typename W::Words widths) {
    using Words = typename W::Words;
    const Words ends = running_sums<W>(widths);
    const Words starts = ends - widths + static_cast<uint32_t>(position % 8);
    const Words source = load_words<W>(bits + position / 8);
    position += ends[W::count - 1];
    const Words low = W::permute(source, starts >> 5) >> (starts & 31);
    const Words high = W::permute(source, (starts >> 5) + 1) << 1 << (~starts & 31);
    return (low | high) & (((Words{} + 1) << widths) - 1);
}

/// The position of each word's highest set bit, read from its exponent as a float. So the words
/// must be below 2^31, and must not round up to a power of two.
template <class W>
[[gnu::always_inline]] inline typename W::Words leading_bit(typename W::Words words) {
    const auto floats = __builtin_convertvector(typename W::Ints(words), typename W::Floats);
    return (typename W::Words(floats) >> 23) - 127;
}

/// Appends numbers of any width to a padded bit string, lowest bit first. `W` is unused: it keeps
/// the linker from merging copies that were compiled for different instruction sets.
template <class W>
class RawBitWriter {
public:
    RawBitWriter(uint8_t* bits, size_t position)
        : next_(bits + position / 8), used_(position % 8), pending_(used_ == 0 ? 0 : *next_) {}

    [[gnu::always_inline]] void append(uint64_t value, uint64_t width) {
        assert(width <= 56 && value >> width == 0);
        pending_ |= value << used_;
        used_ += width;
        store(next_, pending_);
        next_ += used_ / 8;
        pending_ >>= used_ & 56;
        used_ %= 8;
    }

    /// Joins `Group` numbers at a time, which shortens the chain of shifts that each must wait for.
    template <size_t Group>
    [[gnu::always_inline]] void append(const uint32_t* values, const uint32_t* widths,
                                       size_t count) {
        size_t i = 0;
        for (; i + Group <= count; i += Group) {
            uint64_t value = 0;
            uint64_t width = 0;
#pragma GCC unroll 4
            for (size_t k = 0; k < Group; ++k) {
                value |= uint64_t{values[i + k]} << width;
                width += widths[i + k];
            }
            append(value, width);
        }
        for (; i < count; ++i) {
            append(values[i], widths[i]);
        }
    }

    [[nodiscard]] size_t position(const uint8_t* bits) const {
        return 8 * static_cast<size_t>(next_ - bits) + static_cast<size_t>(used_);
    }

private:
    uint8_t* next_;
    uint64_t used_;
    uint64_t pending_;
};

/// Bit i says whether a[i] equals b[i], for 8 bytes.
static inline uint8_t mask_equal_8(const uint8_t* a, const uint8_t* b) {
    // Sets the top bit of each byte that is zero, then gathers those eight bits.
    constexpr uint64_t low_bits = 0x7F7F7F7F7F7F7F7F;
    const uint64_t difference = load<uint64_t>(a) ^ load<uint64_t>(b);
    const uint64_t zero = ~(((difference & low_bits) + low_bits) | difference | low_bits);
    return static_cast<uint8_t>(zero * 0x0002040810204081 >> 56);
}

struct PlainWords {
    static constexpr uint32_t count = 4;
    /// Whether one instruction can shift each word by an amount of its own.
    static constexpr bool shifts_each_lane = false;
    using Words = uint32_t __attribute__((vector_size(16)));
    using Ints = int32_t __attribute__((vector_size(16)));
    using Floats = float __attribute__((vector_size(16)));

    /// A word for each of `count` bytes.
    static Words widen(const uint8_t* from) { return Words{from[0], from[1], from[2], from[3]}; }
    /// Stores the low byte of each word.
    static void store_narrow(uint8_t* to, Words words) {
        for (size_t i = 0; i < count; ++i) {
            to[i] = static_cast<uint8_t>(words[i]);
        }
    }
    /// Word i is the four bytes from byte i on. May read 32 bytes.
    static Words overlapping(const uint8_t* from) {
        return Words{load<uint32_t>(from), load<uint32_t>(from + 1), load<uint32_t>(from + 2),
                     load<uint32_t>(from + 3)};
    }
    /// Word i is words[lanes[i] % count].
    static Words permute(Words words, Words lanes) {
        lanes %= count;
        return Words{words[lanes[0]], words[lanes[1]], words[lanes[2]], words[lanes[3]]};
    }
    /// Bit i says whether word i is at most `limit`.
    static uint32_t mask_at_most(Words words, uint32_t limit) {
        const Words bits = words <= limit ? Words{1, 2, 4, 8} : Words{};
        return bits[0] | bits[1] | bits[2] | bits[3];
    }
    /// Bit i says whether a[i] equals b[i], for 32 bytes.
    static uint32_t mask_equal_32(const uint8_t* a, const uint8_t* b) {
        uint32_t mask = 0;
        for (size_t i = 0; i < 32; i += 8) {
            mask |= uint32_t{mask_equal_8(a + i, b + i)} << i;
        }
        return mask;
    }
    /// 16 bytes, of which byte i is from[control[i]].
    static Words shuffle_lane(const uint8_t* from, const uint8_t* control) {
        uint8_t bytes[16];
        for (size_t i = 0; i < sizeof bytes; ++i) {
            bytes[i] = from[control[i]];
        }
        return load_words<PlainWords>(bytes);
    }
};

} // namespace huff::detail::vector
