// The vector primitives for 64-bit ARM, where NEON is always present. avx2.cpp says what each does.
#if defined(__aarch64__)

#include "kernels/vector_kernels.hpp"

#include <arm_neon.h>

namespace huff::detail {
namespace {

uint16x8_t words(uint8x16_t bytes) {
    return vreinterpretq_u16_u8(bytes);
}

uint8x16_t bytes(uint16x8_t words) {
    return vreinterpretq_u8_u16(words);
}

/// NEON has no movemask: give each true byte its bit's value, and add neighbours until four
/// bytes are left.
uint32_t to_mask(uint8x16_t low, uint8x16_t high) {
    const uint8x16_t values = vreinterpretq_u8_u64(vdupq_n_u64(0x8040201008040201));
    uint8x16_t sums = vpaddq_u8(vandq_u8(low, values), vandq_u8(high, values));
    sums = vpaddq_u8(sums, sums);
    sums = vpaddq_u8(sums, sums);
    return vgetq_lane_u32(vreinterpretq_u32_u8(sums), 0);
}

template <int Bits>
uint8x16_t squeeze_lane(uint8x16_t lane) {
    const uint16x8_t ones = words(lane);
    const uint32x4_t twos = vreinterpretq_u32_u16(vsliq_n_u16(ones, vshrq_n_u16(ones, 8), Bits));
    const uint64x2_t fours =
        vreinterpretq_u64_u32(vsliq_n_u32(twos, vshrq_n_u32(twos, 16), 2 * Bits));
    return vreinterpretq_u8_u64(vsliq_n_u64(fours, vshrq_n_u64(fours, 32), 4 * Bits));
}

/// A register for each lane.
struct Neon {
    uint8x16_t low;
    uint8x16_t high;

    static Neon load(const uint8_t* from) { return load_lanes(from, from + 16); }
    static Neon load_lanes(const uint8_t* a, const uint8_t* b) {
        return {vld1q_u8(a), vld1q_u8(b)};
    }
    static Neon both_lanes(const uint8_t* from) { return load_lanes(from, from); }
    static Neon splat(uint8_t byte) { return {vdupq_n_u8(byte), vdupq_n_u8(byte)}; }
    static Neon splat_word(uint16_t word) {
        return {bytes(vdupq_n_u16(word)), bytes(vdupq_n_u16(word))};
    }

    void store(uint8_t* to) const { store_lanes(to, to + 16); }
    void store_low_lane(uint8_t* to) const { vst1q_u8(to, low); }
    void store_high_lane(uint8_t* to) const { vst1q_u8(to, high); }
    void store_lanes(uint8_t* a, uint8_t* b) const {
        store_low_lane(a);
        store_high_lane(b);
    }

    Neon operator+(Neon other) const { return {low + other.low, high + other.high}; }
    Neon operator-(Neon other) const { return {low - other.low, high - other.high}; }
    Neon operator&(Neon other) const { return {low & other.low, high & other.high}; }
    Neon operator|(Neon other) const { return {low | other.low, high | other.high}; }
    Neon operator^(Neon other) const { return {low ^ other.low, high ^ other.high}; }
    Neon operator~() const { return {~low, ~high}; }

    Neon magnitude_at_most(uint8_t limit) const {
        const uint8x16_t limits = vdupq_n_u8(limit);
        return {vminq_u8(vminq_u8(low, -low), limits), vminq_u8(vminq_u8(high, -high), limits)};
    }
    uint32_t sum() const { return uint32_t{vaddlvq_u8(low)} + vaddlvq_u8(high); }

    Neon add_words(Neon other) const {
        return {bytes(words(low) + words(other.low)), bytes(words(high) + words(other.high))};
    }
    Neon multiply_words(Neon other) const {
        return {bytes(words(low) * words(other.low)), bytes(words(high) * words(other.high))};
    }
    template <int Bits>
    Neon shift_words_down() const {
        return {bytes(vshrq_n_u16(words(low), Bits)), bytes(vshrq_n_u16(words(high), Bits))};
    }

    uint32_t mask_equal(Neon other) const {
        return to_mask(vceqq_u8(low, other.low), vceqq_u8(high, other.high));
    }
    uint32_t mask_at_least(Neon other) const {
        return to_mask(vcgeq_u8(low, other.low), vcgeq_u8(high, other.high));
    }

    Neon shuffle(Neon control) const {
        return {vqtbl1q_u8(low, control.low), vqtbl1q_u8(high, control.high)};
    }
    Neon lanes_swapped() const { return {high, low}; }
    Neon low_lane_moved_up() const { return {vdupq_n_u8(0), low}; }

    static Neon zip_low(Neon a, Neon b) {
        return {vzip1q_u8(a.low, b.low), vzip1q_u8(a.high, b.high)};
    }
    static Neon zip_high(Neon a, Neon b) {
        return {vzip2q_u8(a.low, b.low), vzip2q_u8(a.high, b.high)};
    }
    static Neon even_bytes(Neon a, Neon b) {
        return {vuzp1q_u8(a.low, b.low), vuzp1q_u8(a.high, b.high)};
    }
    static Neon odd_bytes(Neon a, Neon b) {
        return {vuzp2q_u8(a.low, b.low), vuzp2q_u8(a.high, b.high)};
    }

    template <int Bits>
    Neon squeeze() const {
        return {squeeze_lane<Bits>(low), squeeze_lane<Bits>(high)};
    }

    template <size_t Bits>
    class Lookup;
};

/// One instruction looks up 64 bytes, and leaves alone the places whose index lies outside them.
template <size_t Bits>
class Neon::Lookup {
public:
    explicit Lookup(const uint8_t* table) {
        for (size_t row = 0; row < row_count; ++row) {
            quads_[row / 4].val[row % 4] = vld1q_u8(table + 16 * row);
        }
    }

    Neon operator()(Neon index) const { return {look_up(index.low), look_up(index.high)}; }

private:
    static constexpr size_t row_count = (size_t{1} << Bits) / 16;

    uint8x16_t look_up(uint8x16_t index) const {
        if constexpr (row_count == 1) {
            return vqtbl1q_u8(quads_[0].val[0], index);
        }
        uint8x16_t result = vqtbl4q_u8(quads_[0], index);
        for (size_t quad = 1; quad < quads_.size(); ++quad) {
            index -= vdupq_n_u8(64);
            result = vqtbx4q_u8(result, quads_[quad], index);
        }
        return result;
    }

    std::array<uint8x16x4_t, (row_count + 3) / 4> quads_{};
};

/// The compiler makes good code of the other plain primitives.
struct NeonWords : vector::PlainWords {
    static constexpr bool shifts_each_lane = true;

    static Words overlapping(const uint8_t* from) {
        const Words control = vector::lane_numbers<NeonWords>() * 0x01010101 + 0x03020100;
        return Words(vqtbl1q_u8(vld1q_u8(from), uint8x16_t(control)));
    }
    static Words permute(Words words, Words lanes) {
        return Words(
            vqtbl1q_u8(uint8x16_t(words), uint8x16_t(lanes % count * 0x04040404 + 0x03020100)));
    }
    static uint32_t mask_equal_32(const uint8_t* a, const uint8_t* b) {
        return Neon::load(a).mask_equal(Neon::load(b));
    }
    static uint8x16_t shuffle_lane(const uint8_t* from, const uint8_t* control) {
        return vqtbl1q_u8(vld1q_u8(from), vld1q_u8(control));
    }
};

} // namespace

extern constexpr Kernels neon_kernels = vector::make_kernels<Neon, NeonWords>("neon");

} // namespace huff::detail

#endif
