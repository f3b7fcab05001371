// The vector primitives for x86-64 with AVX2. This file alone is compiled for those instructions.
#if defined(__x86_64__)

#include "kernels/vector_kernels.hpp"

#include <immintrin.h>

namespace huff::detail {
namespace {

/// 32 bytes in two lanes of 16. A "word" is 16 bits. Shuffles and zips stay within each lane.
struct Avx2 {
    __m256i v;

    static __m128i lane(const uint8_t* from) {
        return _mm_loadu_si128(reinterpret_cast<const __m128i*>(from));
    }
    static Avx2 load(const uint8_t* from) {
        return {_mm256_loadu_si256(reinterpret_cast<const __m256i*>(from))};
    }
    static Avx2 load_lanes(const uint8_t* low, const uint8_t* high) {
        return {_mm256_inserti128_si256(_mm256_castsi128_si256(lane(low)), lane(high), 1)};
    }
    static Avx2 both_lanes(const uint8_t* from) {
        return {_mm256_broadcastsi128_si256(lane(from))};
    }
    static Avx2 splat(uint8_t byte) { return {_mm256_set1_epi8(static_cast<char>(byte))}; }
    static Avx2 splat_word(uint16_t word) { return {_mm256_set1_epi16(static_cast<short>(word))}; }

    void store(uint8_t* to) const { _mm256_storeu_si256(reinterpret_cast<__m256i*>(to), v); }
    void store_low_lane(uint8_t* to) const {
        _mm_storeu_si128(reinterpret_cast<__m128i*>(to), _mm256_castsi256_si128(v));
    }
    void store_high_lane(uint8_t* to) const {
        _mm_storeu_si128(reinterpret_cast<__m128i*>(to), _mm256_extracti128_si256(v, 1));
    }
    void store_lanes(uint8_t* low, uint8_t* high) const {
        store_low_lane(low);
        store_high_lane(high);
    }

    Avx2 operator+(Avx2 other) const { return {_mm256_add_epi8(v, other.v)}; }
    Avx2 operator-(Avx2 other) const { return {_mm256_sub_epi8(v, other.v)}; }
    Avx2 operator&(Avx2 other) const { return {_mm256_and_si256(v, other.v)}; }
    Avx2 operator|(Avx2 other) const { return {_mm256_or_si256(v, other.v)}; }
    Avx2 operator^(Avx2 other) const { return {_mm256_xor_si256(v, other.v)}; }
    Avx2 operator~() const { return *this ^ splat(0xFF); }

    /// The absolute value of each byte, taken as signed, or `limit` if that is less.
    Avx2 magnitude_at_most(uint8_t limit) const {
        return {_mm256_min_epu8(_mm256_abs_epi8(v), splat(limit).v)};
    }
    uint32_t sum() const {
        const __m256i sums = _mm256_sad_epu8(v, _mm256_setzero_si256());
        const __m128i two = _mm256_castsi256_si128(sums) + _mm256_extracti128_si256(sums, 1);
        return static_cast<uint32_t>(two[0] + two[1]);
    }

    Avx2 add_words(Avx2 other) const { return {_mm256_add_epi16(v, other.v)}; }
    Avx2 multiply_words(Avx2 other) const { return {_mm256_mullo_epi16(v, other.v)}; }
    template <int Bits>
    Avx2 shift_words_down() const {
        return {_mm256_srli_epi16(v, Bits)};
    }

    /// Bit i of a mask is the result for byte i.
    uint32_t mask_equal(Avx2 other) const {
        return static_cast<uint32_t>(_mm256_movemask_epi8(_mm256_cmpeq_epi8(v, other.v)));
    }
    uint32_t mask_at_least(Avx2 other) const { return mask_equal({_mm256_max_epu8(v, other.v)}); }

    /// Each control byte is below 16, or has its top bit set to give 0.
    Avx2 shuffle(Avx2 control) const { return {_mm256_shuffle_epi8(v, control.v)}; }
    Avx2 lanes_swapped() const { return {_mm256_permute2x128_si256(v, v, 0x01)}; }
    Avx2 low_lane_moved_up() const { return {_mm256_permute2x128_si256(v, v, 0x08)}; }

    static Avx2 zip_low(Avx2 a, Avx2 b) { return {_mm256_unpacklo_epi8(a.v, b.v)}; }
    static Avx2 zip_high(Avx2 a, Avx2 b) { return {_mm256_unpackhi_epi8(a.v, b.v)}; }
    static Avx2 even_bytes(Avx2 a, Avx2 b) {
        return {_mm256_packus_epi16((a & splat_word(0xFF)).v, (b & splat_word(0xFF)).v)};
    }
    static Avx2 odd_bytes(Avx2 a, Avx2 b) {
        return {_mm256_packus_epi16(a.shift_words_down<8>().v, b.shift_words_down<8>().v)};
    }

    /// Joins each eight bytes, of `Bits` bits each, in the first `Bits` of those bytes.
    template <int Bits>
    Avx2 squeeze() const {
        const __m256i twos = _mm256_maddubs_epi16(splat_word(1 | 1 << (8 + Bits)).v, v);
        const __m256i fours = _mm256_madd_epi16(twos, _mm256_set1_epi32(1 | 1 << (16 + 2 * Bits)));
        const __m256i low = _mm256_blend_epi32(fours, _mm256_setzero_si256(), 0xAA);
        return {_mm256_or_si256(low, _mm256_slli_epi64(_mm256_srli_epi64(fours, 32), 4 * Bits))};
    }

    template <size_t Bits>
    class Lookup;
};

/// A table of 2^Bits bytes, with one shuffle for each 16. Each row is stored as its difference
/// (XOR) from the one before, and the index drops by 16 per row: once it is negative the
/// shuffles give 0, so the differences add up to exactly the right row.
template <size_t Bits>
class Avx2::Lookup {
public:
    explicit Lookup(const uint8_t* table) {
        for (size_t row = 0; row < row_count; ++row) {
            rows_[row] = both_lanes(table + 16 * row);
            if (row % rows_per_half != 0) {
                rows_[row] = rows_[row] ^ both_lanes(table + 16 * (row - 1));
            }
        }
    }

    Avx2 operator()(Avx2 index) const {
        if constexpr (Bits < 8) {
            return look_up_half(0, index);
        } else {
            const Avx2 low_bits = index & splat(0x7F);
            return {_mm256_blendv_epi8(look_up_half(0, low_bits).v,
                                       look_up_half(rows_per_half, low_bits).v, index.v)};
        }
    }

private:
    static constexpr size_t row_count = (size_t{1} << Bits) / 16;
    static constexpr size_t rows_per_half = 8;

    Avx2 look_up_half(size_t first_row, Avx2 index) const {
        Avx2 result = rows_[first_row].shuffle(index);
#pragma GCC unroll 8
        for (size_t row = 1; row < (Bits < 8 ? row_count : rows_per_half); ++row) {
            index = {_mm256_subs_epi8(index.v, splat(16).v)};
            result = result ^ rows_[first_row + row].shuffle(index);
        }
        return result;
    }

    std::array<Avx2, row_count> rows_;
};

struct Avx2Words {
    static constexpr uint32_t count = 8;
    static constexpr bool shifts_each_lane = true;
    using Words = uint32_t __attribute__((vector_size(32)));
    using Ints = int32_t __attribute__((vector_size(32)));
    using Floats = float __attribute__((vector_size(32)));

    static Words widen(const uint8_t* from) {
        return Words(_mm256_cvtepu8_epi32(_mm_cvtsi64_si128(load<long long>(from))));
    }
    static void store_narrow(uint8_t* to, Words words) {
        const __m256i low_bytes =
            _mm256_shuffle_epi8(__m256i(words), _mm256_set1_epi32(0x0C080400));
        store(to, __m256i(permute(Words(low_bytes), Words{0, 4}))[0]);
    }
    static Words overlapping(const uint8_t* from) {
        const Words control = vector::lane_numbers<Avx2Words>() * 0x01010101 + 0x03020100;
        return Words(Avx2::both_lanes(from).shuffle({__m256i(control)}).v);
    }
    static Words permute(Words words, Words lanes) {
        return Words(_mm256_permutevar8x32_epi32(__m256i(words), __m256i(lanes)));
    }
    /// Most steps stay within the two halves, since a permutation across them is slower.
    static Words running_sums(Words words) {
        words += Words(_mm256_slli_epi64(__m256i(words), 32));
        constexpr uint32_t second = 0x07060504; // The bytes of each half's second word.
        const Words control{~0U, ~0U, second, second, ~0U, ~0U, second, second};
        words += Words(_mm256_shuffle_epi8(__m256i(words), __m256i(control)));
        return words +
               Words(Avx2{_mm256_shuffle_epi32(__m256i(words), 0xFF)}.low_lane_moved_up().v);
    }
    static uint32_t mask_at_most(Words words, uint32_t limit) {
        return static_cast<uint32_t>(_mm256_movemask_ps(__m256(words <= limit)));
    }
    static uint32_t mask_equal_32(const uint8_t* a, const uint8_t* b) {
        return Avx2::load(a).mask_equal(Avx2::load(b));
    }
    static __m128i shuffle_lane(const uint8_t* from, const uint8_t* control) {
        return _mm_shuffle_epi8(Avx2::lane(from), Avx2::lane(control));
    }
};

} // namespace

extern constexpr Kernels avx2_kernels = vector::make_kernels<Avx2, Avx2Words>("avx2");

} // namespace huff::detail

#endif
