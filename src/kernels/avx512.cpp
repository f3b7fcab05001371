// The pivot kernels and scans for x86-64 with AVX-512 and its byte instructions (Ice Lake, Zen 4
// and later).
//
// Why this is fast: what vector_pivot.hpp builds from shuffle tables is a single instruction here.
// "Compress" keeps the bytes that a mask selects, which is a split, and "expand" is its reverse.
// Most other kernels are bound by memory, and stay those of AVX2.
#if defined(__x86_64__)

// GCC 12 warns of the undefined vectors that its own intrinsics start from.
#if !defined(__clang__)
#pragma GCC diagnostic ignored "-Wuninitialized"
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <immintrin.h>

#include "kernels/plain_loops.hpp"
#include "kernels/with_constant.hpp"
#include "kernels/word_kernels.hpp"

namespace huff::detail {
namespace {

using Vector = __m512i;
using Mask = uint64_t;
constexpr size_t width = sizeof(Vector);
static_assert(width <= overshoot);

Vector load_vector(const uint8_t* from) {
    return _mm512_loadu_si512(from);
}

Vector splat(unsigned byte) {
    return _mm512_set1_epi8(static_cast<char>(byte));
}

size_t ones(Mask mask) {
    return static_cast<size_t>(_mm_popcnt_u64(mask));
}

/// `count` is at most the width.
Mask first_bytes(size_t count) {
    return _bzhi_u64(~Mask{0}, static_cast<unsigned>(count));
}

/// Fills `out` from `next(offset)`, and writes nothing past its end.
template <class Next>
void generate(uint8_t* out, size_t size, Next next) {
    size_t i = 0;
#pragma GCC unroll 2
    for (; i + width <= size; i += width) {
        _mm512_storeu_si512(out + i, next(i));
    }
    if (i < size) {
        _mm512_mask_storeu_epi8(out + i, first_bytes(size - i), next(i));
    }
}

/// Calls `use` with a function that looks each byte up in `table`, by its low `bits` bits.
template <class Use>
void with_lookup(const uint8_t* table, unsigned bits, Use use) {
    if (bits <= 6) {
        const Vector row = _mm512_maskz_loadu_epi8(first_bytes(size_t{1} << bits), table);
        return use([row](Vector index) { return _mm512_permutexvar_epi8(index, row); });
    }
    const auto half = [](const uint8_t* rows) {
        return [first = load_vector(rows), second = load_vector(rows + width)](Vector index) {
            return _mm512_permutex2var_epi8(first, index, second);
        };
    };
    if (bits == 7) {
        return use(half(table));
    }
    use([lower = half(table), upper = half(table + 2 * width)](Vector index) {
        return _mm512_mask_blend_epi8(_mm512_movepi8_mask(index), lower(index), upper(index));
    });
}

/// The vector whose byte i is `byte_at(i)`.
template <class ByteAt>
constexpr auto pattern(ByteAt byte_at) {
    struct alignas(width) {
        uint8_t bytes[width];
    } result{};
    for (size_t i = 0; i < width; ++i) {
        result.bytes[i] = static_cast<uint8_t>(byte_at(i));
    }
    return result;
}

/// Eight indices of `Bits` bits take `Bits` bytes. These move them into and out of 64-bit words.
template <size_t Bits>
struct Packing {
    static constexpr auto spread = pattern([](size_t i) { return i / 8 * Bits + i % 8; });
    static constexpr auto gather = pattern([](size_t i) { return i / Bits * 8 + i % Bits; });
    static constexpr auto bit_offsets = pattern([](size_t i) { return i % 8 * Bits; });
};

void translate(const uint8_t* in, size_t size, const uint8_t* table, uint8_t first, unsigned bits,
               uint8_t* out) {
    with_lookup(table, bits, [=, offset = splat(first)](auto look_up) {
        generate(out, size, [=](size_t i) {
            const Vector bytes = i + width <= size
                                     ? load_vector(in + i)
                                     : _mm512_maskz_loadu_epi8(first_bytes(size - i), in + i);
            return look_up(_mm512_sub_epi8(bytes, offset));
        });
    });
}

template <bool KeepLeft>
size_t split(uint8_t* list, size_t size, uint8_t pivot, uint8_t* bitmap, uint8_t* right) {
    const Vector pivots = splat(pivot);
    size_t rights = 0;
    Mask mask = 0;
    size_t i = 0;
    for (; i < size; i += width) {
        const Vector ranks = load_vector(list + i);
        mask = _mm512_cmpge_epu8_mask(ranks, pivots);
        store(bitmap + i / 8, mask);
        // Merging into `ranks` rather than zeros avoids a false dependency on Zen.
        if constexpr (KeepLeft) {
            _mm512_storeu_si512(list + i - rights, _mm512_mask_compress_epi8(ranks, ~mask, ranks));
        }
        _mm512_storeu_si512(right + rights, _mm512_mask_compress_epi8(ranks, mask, ranks));
        rights += ones(mask);
    }
    return rights - ones(mask & ~first_bytes(size + width - i));
}

void pack(const uint8_t* list, size_t size, uint8_t first, unsigned bits, uint8_t* out) {
    with_constant<1, 8>(bits, [=]<size_t Bits>() mutable {
        for (size_t i = 0; i < size; i += width, out += 8 * Bits) {
            Vector indices = _mm512_sub_epi8(load_vector(list + i), splat(first));
            if constexpr (Bits < 8) {
                // Neighbours are joined three times over. Bytes past the end may be anything.
                indices &= splat((1U << Bits) - 1);
                const Vector twos = _mm512_maddubs_epi16(
                    _mm512_set1_epi16(static_cast<short>(1 | 1 << (8 + Bits))), indices);
                const Vector fours =
                    _mm512_madd_epi16(twos, _mm512_set1_epi32(1 | 1 << (16 + 2 * Bits)));
                const Vector eights = (fours & _mm512_set1_epi64(UINT32_MAX)) |
                                      _mm512_slli_epi64(_mm512_srli_epi64(fours, 32), 4 * Bits);
                indices = _mm512_permutexvar_epi8(load_vector(Packing<Bits>::gather.bytes), eights);
            }
            _mm512_storeu_si512(out, indices);
        }
    });
}

size_t count_ones(const uint8_t* bitmap, size_t size) {
    Vector sums = _mm512_setzero_si512();
    size_t i = 0;
    for (; i + width <= size; i += width) {
        sums += _mm512_popcnt_epi64(load_vector(bitmap + i));
    }
    sums += _mm512_popcnt_epi64(_mm512_maskz_loadu_epi8(first_bytes(size - i), bitmap + i));
    return static_cast<size_t>(_mm512_reduce_add_epi64(sums));
}

void merge(const uint8_t* bitmap, size_t size, const uint8_t* left, const uint8_t* right,
           uint8_t* out, const uint8_t* upcoming) {
    generate(out, size, [=, rights = size_t{0}](size_t i) mutable {
        prefetch(upcoming + i);
        const auto mask = load<Mask>(bitmap + i / 8);
        const Vector lefts = load_vector(left + i - rights);
        const Vector merged = _mm512_mask_expand_epi8(_mm512_mask_expand_epi8(lefts, ~mask, lefts),
                                                      mask, load_vector(right + rights));
        rights += ones(mask);
        return merged;
    });
}

void merge_with_leaf(const uint8_t* bitmap, size_t size, uint8_t leaf, const uint8_t* right,
                     uint8_t* out, const uint8_t* upcoming) {
    generate(out, size, [=, leaves = splat(leaf)](size_t i) mutable {
        prefetch(upcoming + i);
        const auto mask = load<Mask>(bitmap + i / 8);
        const Vector merged = _mm512_mask_expand_epi8(leaves, mask, load_vector(right));
        right += ones(mask);
        return merged;
    });
}

void unpack(const uint8_t* in, size_t size, unsigned bits, const uint8_t* table, uint8_t* out) {
    with_constant<1, 8>(bits, [=]<size_t Bits>() {
        const Vector spread = load_vector(Packing<Bits>::spread.bytes);
        const Vector bit_offsets = load_vector(Packing<Bits>::bit_offsets.bytes);
        with_lookup(table, Bits, [=](auto look_up) {
            generate(out, size, [=](size_t i) {
                const Vector words =
                    _mm512_permutexvar_epi8(spread, load_vector(in + i / 8 * Bits));
                return look_up(_mm512_multishift_epi64_epi8(bit_offsets, words) &
                               splat((1U << Bits) - 1));
            });
        });
    });
}

void mark_repeats(const uint8_t* in, size_t size, uint8_t* bitmap) {
    size_t i = 0;
#pragma GCC unroll 2
    for (; i + width < size; i += width) {
        store<Mask>(bitmap + i / 8,
                    _mm512_cmpeq_epi8_mask(load_vector(in + i), load_vector(in + i + 1)));
    }
    plain::mark_repeats_from(i, in, size, bitmap);
}

void mark_present(const uint8_t* in, size_t size, uint32_t* counts) {
    // The absent bytes as a bit set: a byte's low six bits pick the entry, its top two the bit.
    alignas(width) uint8_t absent[width] = {};
    for (size_t bit = 0; bit < 4; ++bit) {
        for (size_t entry = 0; entry < width; ++entry) {
            absent[entry] |=
                static_cast<uint8_t>((counts[bit * width + entry] == 0 ? 1 : 0) << bit);
        }
    }
    static constexpr auto bit_of_top = pattern([](size_t i) { return 1U << (i % 4); });
    size_t i = 0;
    for (Vector entries = load_vector(absent); i + width <= size; i += width) {
        const Vector bytes = load_vector(in + i);
        const Vector bits =
            _mm512_permutexvar_epi8(_mm512_srli_epi16(bytes, 6), load_vector(bit_of_top.bytes));
        while (const Mask found =
                   _mm512_test_epi8_mask(_mm512_permutexvar_epi8(bytes, entries), bits))
            [[unlikely]] {
                const uint8_t byte = in[i + static_cast<size_t>(__builtin_ctzll(found))];
                counts[byte] = 1;
                entries ^=
                    _mm512_maskz_mov_epi8(Mask{1} << (byte % width), splat(1U << (byte / width)));
            }
    }
    plain::mark_present(in + i, size - i, counts);
}

struct Avx512Words {
    static constexpr uint32_t count = 16;
    static constexpr bool shifts_each_lane = true;
    using Words = uint32_t __attribute__((vector_size(64)));
    using Ints = int32_t __attribute__((vector_size(64)));
    using Floats = float __attribute__((vector_size(64)));

    static __m128i lane(const uint8_t* from) {
        return _mm_loadu_si128(reinterpret_cast<const __m128i*>(from));
    }
    static Words widen(const uint8_t* from) { return Words(_mm512_cvtepu8_epi32(lane(from))); }
    static void store_narrow(uint8_t* to, Words words) {
        _mm_storeu_si128(reinterpret_cast<__m128i*>(to), _mm512_cvtepi32_epi8(Vector(words)));
    }
    static Words overlapping(const uint8_t* from) {
        static constexpr auto control = pattern([](size_t i) { return i / 4 + i % 4; });
        const __m256i bytes = _mm256_loadu_si256(reinterpret_cast<const __m256i*>(from));
        return Words(
            _mm512_permutexvar_epi8(load_vector(control.bytes), _mm512_castsi256_si512(bytes)));
    }
    static Words permute(Words words, Words lanes) {
        return Words(_mm512_permutexvar_epi32(Vector(lanes), Vector(words)));
    }
    static uint32_t mask_at_most(Words words, uint32_t limit) {
        return _mm512_cmple_epu32_mask(Vector(words), Vector(Words{} + limit));
    }
    static uint32_t mask_equal_32(const uint8_t* a, const uint8_t* b) {
        return _mm256_cmpeq_epi8_mask(load<__m256i>(a), load<__m256i>(b));
    }
    static __m128i shuffle_lane(const uint8_t* from, const uint8_t* control) {
        return _mm_shuffle_epi8(lane(from), lane(control));
    }
};

} // namespace

void upgrade_to_avx512(Kernels& set) {
    set.name = "avx2+avx512";
    set.translate = translate;
    set.split = split<true>;
    set.split_off_leaf = split<false>;
    set.pack = pack;
    set.count_ones = count_ones;
    set.merge = merge;
    set.merge_with_leaf = merge_with_leaf;
    set.unpack = unpack;
    set.mark_repeats = mark_repeats;
    set.mark_present = mark_present;
    set.words = vector::make_word_kernels<Avx512Words>();
    // The same loops, which the compiler makes twice as wide here.
    set.word_delta = plain::word_delta;
    set.sum_widths = plain::sum_widths;
    set.summarize = plain::summarize;
    set.hash = plain::hash;
}

} // namespace huff::detail

#endif
