// The vector primitives for registers of 128 bits: SSE4.1 on x86-64, and those of WebAssembly.
// avx2.cpp says what each does. They are written in the compiler's own vector types, over the few
// instructions for which those have no operator.
#if defined(__SSE4_1__) || defined(__wasm_simd128__)

#include "kernels/vector_kernels.hpp"

#if defined(__wasm_simd128__)
#include <wasm_simd128.h>
#else
#include <smmintrin.h>
#endif

namespace huff::detail {
namespace {

using U8 = uint8_t __attribute__((vector_size(16)));
using U16 = uint16_t __attribute__((vector_size(16)));
using U32 = uint32_t __attribute__((vector_size(16)));
using U64 = uint64_t __attribute__((vector_size(16)));

#if defined(__wasm_simd128__)

constexpr const char* set_name = "simd128";

U8 shuffled(U8 bytes, U8 control) {
    return U8(wasm_i8x16_swizzle(v128_t(bytes), v128_t(control)));
}
uint32_t top_bits(U8 bytes) {
    return wasm_i8x16_bitmask(v128_t(bytes));
}
uint32_t top_bits(U32 words) {
    return wasm_i32x4_bitmask(v128_t(words));
}
U8 narrowed(U16 low, U16 high) {
    return U8(wasm_u8x16_narrow_i16x8(v128_t(low), v128_t(high)));
}
U8 saturating_difference(U8 a, U8 b) {
    return U8(wasm_i8x16_sub_sat(v128_t(a), v128_t(b)));
}
uint32_t sum_of(U8 bytes) {
    const auto sums =
        U32(wasm_u32x4_extadd_pairwise_u16x8(wasm_u16x8_extadd_pairwise_u8x16(v128_t(bytes))));
    return sums[0] + sums[1] + sums[2] + sums[3];
}

#else

constexpr const char* set_name = "sse4.1";

U8 shuffled(U8 bytes, U8 control) {
    return U8(_mm_shuffle_epi8(__m128i(bytes), __m128i(control)));
}
uint32_t top_bits(U8 bytes) {
    return static_cast<uint32_t>(_mm_movemask_epi8(__m128i(bytes)));
}
uint32_t top_bits(U32 words) {
    return static_cast<uint32_t>(_mm_movemask_ps(__m128(words)));
}
/// Each word is below 256.
U8 narrowed(U16 low, U16 high) {
    return U8(_mm_packus_epi16(__m128i(low), __m128i(high)));
}
/// Of signed bytes.
U8 saturating_difference(U8 a, U8 b) {
    return U8(_mm_subs_epi8(__m128i(a), __m128i(b)));
}
uint32_t sum_of(U8 bytes) {
    const __m128i sums = _mm_sad_epu8(__m128i(bytes), _mm_setzero_si128());
    return static_cast<uint32_t>(sums[0] + sums[1]);
}

#endif

U8 lane_at(const uint8_t* from) {
    return load<U8>(from);
}

/// A register for each lane.
struct TwoLanes {
    U8 low;
    U8 high;

    /// Applies `operation` to the same lane of each argument.
    template <class Operation, class... Lanes>
    static TwoLanes each(Operation operation, Lanes... lanes) {
        return {U8(operation(lanes.low...)), U8(operation(lanes.high...))};
    }

    static TwoLanes load(const uint8_t* from) { return load_lanes(from, from + 16); }
    static TwoLanes load_lanes(const uint8_t* a, const uint8_t* b) {
        return {lane_at(a), lane_at(b)};
    }
    static TwoLanes both_lanes(const uint8_t* from) { return load_lanes(from, from); }
    static TwoLanes splat(uint8_t byte) { return {U8{} + byte, U8{} + byte}; }
    static TwoLanes splat_word(uint16_t word) { return {U8(U16{} + word), U8(U16{} + word)}; }

    void store(uint8_t* to) const { store_lanes(to, to + 16); }
    void store_low_lane(uint8_t* to) const { detail::store(to, low); }
    void store_high_lane(uint8_t* to) const { detail::store(to, high); }
    void store_lanes(uint8_t* a, uint8_t* b) const {
        store_low_lane(a);
        store_high_lane(b);
    }

    TwoLanes operator+(TwoLanes other) const { return {low + other.low, high + other.high}; }
    TwoLanes operator-(TwoLanes other) const { return {low - other.low, high - other.high}; }
    TwoLanes operator&(TwoLanes other) const { return {low & other.low, high & other.high}; }
    TwoLanes operator|(TwoLanes other) const { return {low | other.low, high | other.high}; }
    TwoLanes operator^(TwoLanes other) const { return {low ^ other.low, high ^ other.high}; }
    TwoLanes operator~() const { return {~low, ~high}; }

    TwoLanes magnitude_at_most(uint8_t limit) const {
        const auto lesser = [](U8 a, U8 b) { return a < b ? a : b; };
        return each(lesser, each(lesser, *this, splat(0) - *this), splat(limit));
    }
    uint32_t sum() const { return sum_of(low) + sum_of(high); }

    TwoLanes add_words(TwoLanes other) const {
        return each([](U8 a, U8 b) { return U16(a) + U16(b); }, *this, other);
    }
    TwoLanes multiply_words(TwoLanes other) const {
        return each([](U8 a, U8 b) { return U16(a) * U16(b); }, *this, other);
    }
    template <int Bits>
    TwoLanes shift_words_down() const {
        return each([](U8 lane) { return U16(lane) >> Bits; }, *this);
    }

    uint32_t mask() const { return top_bits(low) | top_bits(high) << 16; }
    uint32_t mask_equal(TwoLanes other) const {
        return each([](U8 a, U8 b) { return a == b; }, *this, other).mask();
    }
    uint32_t mask_at_least(TwoLanes other) const {
        return each([](U8 a, U8 b) { return a >= b; }, *this, other).mask();
    }

    TwoLanes shuffle(TwoLanes control) const { return each(shuffled, *this, control); }
    TwoLanes lanes_swapped() const { return {high, low}; }
    TwoLanes low_lane_moved_up() const { return {U8{}, low}; }

    static TwoLanes zip_low(TwoLanes a, TwoLanes b) { return each(zip<0>, a, b); }
    static TwoLanes zip_high(TwoLanes a, TwoLanes b) { return each(zip<8>, a, b); }
    static TwoLanes even_bytes(TwoLanes a, TwoLanes b) {
        return each([](U8 x, U8 y) { return narrowed(U16(x) & 0xFF, U16(y) & 0xFF); }, a, b);
    }
    static TwoLanes odd_bytes(TwoLanes a, TwoLanes b) {
        return each([](U8 x, U8 y) { return narrowed(U16(x) >> 8, U16(y) >> 8); }, a, b);
    }

    template <int Bits>
    TwoLanes squeeze() const {
        return each(squeeze_lane<Bits>, *this);
    }

    template <size_t Bits>
    class Lookup;

private:
    template <int First>
    static U8 zip(U8 a, U8 b) {
        constexpr int i = First;
        constexpr int k = First + 16;
        return __builtin_shufflevector(a, b, i, k, i + 1, k + 1, i + 2, k + 2, i + 3, k + 3, i + 4,
                                       k + 4, i + 5, k + 5, i + 6, k + 6, i + 7, k + 7);
    }

    /// Three times, the upper half of each word moves down to just above the lower half's bits.
    template <int Bits>
    static U8 squeeze_lane(U8 lane) {
        const auto join = [](auto words, int half, int used) {
            const auto upper = words >> half;
            return (words ^ upper << half) | upper << used;
        };
        return U8(join(U64(join(U32(join(U16(lane), 8, Bits)), 16, 2 * Bits)), 32, 4 * Bits));
    }
};

/// As in avx2.cpp, each row is stored as its difference from the one before. WebAssembly's shuffle
/// also gives 0 for an index from 16 up, so there each row stands for itself.
template <size_t Bits>
class TwoLanes::Lookup {
public:
    explicit Lookup(const uint8_t* table) {
        for (size_t row = 0; row < rows_.size(); ++row) {
            rows_[row] = lane_at(table + 16 * row);
            if (has_differences && row % rows_per_half != 0) {
                rows_[row] ^= lane_at(table + 16 * (row - 1));
            }
        }
    }

    TwoLanes operator()(TwoLanes indices) const {
        // An index in the other half of the table is negative, and gives 0.
        const auto look_up = [this](U8 index) {
            return Bits < 8 ? look_up_half(0, index)
                            : look_up_half(0, index) | look_up_half(rows_per_half, index ^ 0x80);
        };
        return each(look_up, indices);
    }

private:
#if defined(__wasm_simd128__)
    static constexpr bool has_differences = false;
#else
    static constexpr bool has_differences = true;
#endif
    static constexpr size_t row_count = (size_t{1} << Bits) / 16;
    static constexpr size_t rows_per_half = Bits < 8 ? row_count : 8;

    U8 look_up_half(size_t first_row, U8 index) const {
        U8 result{};
#pragma GCC unroll 8
        for (size_t row = 0; row < rows_per_half; ++row) {
            result ^= shuffled(rows_[(first_row + row) % row_count], index);
            index = saturating_difference(index, U8{} + 16);
        }
        return result;
    }

    std::array<U8, row_count> rows_;
};

struct Simd128Words : vector::PlainWords {
    static Words widen(const uint8_t* from) {
        return Words(shuffled(U8(U32{load<uint32_t>(from)}),
                              U8(vector::lane_numbers<Simd128Words>() + 0x80808000)));
    }
    static void store_narrow(uint8_t* to, Words words) {
        store(to, U32(shuffled(U8(words), U8{0, 4, 8, 12}))[0]);
    }
    static Words overlapping(const uint8_t* from) {
        const Words control = vector::lane_numbers<Simd128Words>() * 0x01010101 + 0x03020100;
        return Words(shuffled(lane_at(from), U8(control)));
    }
    static Words permute(Words words, Words lanes) {
        const U8 firsts = shuffled(U8(lanes % count * 4), U8(U32{0, 1, 2, 3} * 0x04040404));
        return Words(shuffled(U8(words), U8(U32(firsts) + 0x03020100)));
    }
    static uint32_t mask_at_most(Words words, uint32_t limit) {
        return top_bits(U32(words <= limit));
    }
    static uint32_t mask_equal_32(const uint8_t* a, const uint8_t* b) {
        return TwoLanes::load(a).mask_equal(TwoLanes::load(b));
    }
    static U8 shuffle_lane(const uint8_t* from, const uint8_t* control) {
        return shuffled(lane_at(from), lane_at(control));
    }
};

} // namespace

extern constexpr Kernels simd128_kernels = vector::make_kernels<TwoLanes, Simd128Words>(set_name);

} // namespace huff::detail

#endif
