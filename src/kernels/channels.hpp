// The kernels of predicted blocks, on the words of one channel. `Word` has 8, 32 or 64 bits; words
// of 2 to 4 bytes share the 32-bit kernels, and leave their unused high bits unspecified.
#pragma once

#include "kernels/kernels.hpp"
#include "kernels/with_constant.hpp"

namespace huff::detail::vector {

// The loops take `W` even where they do not use it, so that each kernel set has its own copy.
//
// A residual is zigzag coded. Its symbol holds the leading one and the two bits after it, as in
// transforms/integer_code.hpp, and the rest are raw bits. A residual of one byte is its own symbol.

template <class Word, class Use>
[[gnu::always_inline]] inline void with_word_size(size_t size, Use use) {
    with_constant<sizeof(Word) == 4 ? 2 : sizeof(Word), sizeof(Word)>(size, use);
}

template <class W, class Word>
void gather_words(const uint8_t* lowest, std::ptrdiff_t step, size_t size, size_t count,
                  Word* __restrict words) {
    with_word_size<Word>(size, [=]<size_t Size>() {
        Word* __restrict const out = words;
        for (size_t i = 0; i < count; ++i) {
            Word word = 0;
#pragma GCC unroll 8
            for (size_t byte = 0; byte < Size; ++byte) {
                word |= static_cast<Word>(
                    Word{(lowest + static_cast<std::ptrdiff_t>(byte) * step)[i]} << (8 * byte));
            }
            out[i] = word;
        }
    });
}

template <class W, class Word>
void scatter_byte(const Word* words, size_t count, unsigned byte, uint8_t* __restrict plane) {
    for (size_t i = 0; i < count; ++i) {
        plane[i] = static_cast<uint8_t>(words[i] >> (8 * byte));
    }
}

template <class W, class Word, bool Subtract>
void add_words(Word* __restrict words, const Word* other, size_t count) {
    for (size_t i = 0; i < count; ++i) {
        words[i] = static_cast<Word>(Subtract ? words[i] - other[i] : words[i] + other[i]);
    }
}

template <class W, class Word>
void sum_words(Word* words, size_t count) {
    if constexpr (sizeof(Word) == 1) {
        kernels().undo_byte_delta(words, count);
    } else if constexpr (sizeof(Word) == 4) {
        typename W::Words carry{};
        for (size_t i = 0; i < count; i += W::count) {
            const auto sums = running_sums<W>(load_words<W>(words + i));
            store_words(words + i, sums + carry);
            carry += W::permute(sums, typename W::Words{} + (W::count - 1));
        }
    } else {
        for (size_t i = 1; i < count; ++i) {
            words[i] += words[i - 1];
        }
    }
}

template <class W>
size_t write_residuals(const uint8_t* residuals, size_t count, size_t /*size*/,
                       uint8_t* __restrict symbols, uint8_t* /*bits*/) {
    for (size_t i = 0; i < count; ++i) {
        symbols[i] = static_cast<uint8_t>((residuals[i] + residuals[i]) ^
                                          (static_cast<int8_t>(residuals[i]) < 0 ? 0xFF : 0));
    }
    return 0;
}

template <class W>
size_t write_residuals(const uint32_t* residuals, size_t count, size_t size, uint8_t* symbols,
                       uint8_t* bits) {
    using Words = typename W::Words;
    using Ints = typename W::Ints;
    constexpr size_t batch = 512;
    alignas(64) uint32_t values[batch];
    alignas(64) uint32_t widths[batch];
    const auto unused = static_cast<int>(32 - 8 * size);
    RawBitWriter<W> raw(bits, 0);
    for (size_t done = 0; done < count; done += batch) {
        const size_t part = count - done < batch ? count - done : batch;
        for (size_t i = 0; i < part; i += W::count) {
            const Ints residual = Ints(load_words<W>(residuals + done + i) << unused) >> unused;
            const Words zigzag = Words(residual) << 1 ^ Words(residual >> 31);
            // Clearing the bit below each one keeps the conversion from rounding up.
            const Words high = zigzag >> 2 | 1;
            const Words width = leading_bit<W>(high & ~(high >> 1));
            W::store_narrow(symbols + done + i, 4 * width + (zigzag >> width));
            store_words(values + i, zigzag & (((Words{} + 1) << width) - 1));
            store_words(widths + i, width);
        }
        // The smaller the words, the more of their raw bits fit one append.
        size == 2   ? raw.template append<4>(values, widths, part)
        : size == 3 ? raw.template append<2>(values, widths, part)
                    : raw.template append<1>(values, widths, part);
    }
    return raw.position(bits);
}

template <class W>
size_t write_residuals(const uint64_t* residuals, size_t count, size_t /*size*/, uint8_t* symbols,
                       uint8_t* bits) {
    RawBitWriter<W> raw(bits, 0);
    for (size_t i = 0; i < count; ++i) {
        const uint64_t zigzag = residuals[i] << 1 ^ (0 - (residuals[i] >> 63));
        const uint64_t width = 63 - leading_zeros(zigzag >> 2 | 1);
        symbols[i] = static_cast<uint8_t>(4 * width + (zigzag >> width));
        const uint64_t value = zigzag & ((uint64_t{1} << width) - 1);
        const uint64_t low_width = width < 32 ? width : 32;
        raw.append(value & UINT32_MAX, low_width);
        raw.append(value >> 32, width - low_width);
    }
    return raw.position(bits);
}

template <class W>
void read_residuals(const uint8_t* symbols, size_t count, const uint8_t* /*bits*/,
                    uint8_t* __restrict residuals) {
    for (size_t i = 0; i < count; ++i) {
        residuals[i] = static_cast<uint8_t>(symbols[i] >> 1 ^ (0 - (symbols[i] & 1)));
    }
}

template <class W>
void read_residuals(const uint8_t* symbols, size_t count, const uint8_t* bits,
                    uint32_t* residuals) {
    using Words = typename W::Words;
    for (size_t i = 0, position = 0; i < count; i += W::count) {
        const Words symbol = W::widen(symbols + i);
        const Words width = ((symbol < 4 ? Words{} + 4 : symbol) >> 2) - 1;
        const Words zigzag =
            (symbol - 4 * width) << width | read_raw_bits<W>(bits, position, width);
        store_words(residuals + i, zigzag >> 1 ^ (0 - (zigzag & 1)));
    }
}

template <class W>
void read_residuals(const uint8_t* symbols, size_t count, const uint8_t* bits,
                    uint64_t* residuals) {
    for (size_t i = 0, position = 0; i < count; ++i) {
        const unsigned width = (symbols[i] < 4 ? 4U : symbols[i]) / 4 - 1;
        const uint8_t* const at = bits + position / 8;
        const uint64_t ahead = load<uint64_t>(at) >> position % 8 | uint64_t{at[8]}
                                                                        << 1 << (63 - position % 8);
        position += width;
        const uint64_t zigzag =
            uint64_t{symbols[i] - 4 * width} << width | (ahead & ((uint64_t{1} << width) - 1));
        residuals[i] = zigzag >> 1 ^ (0 - (zigzag & 1));
    }
}

template <class W, class Word>
constexpr ChannelKernels<Word> make_channel_kernels() {
    return {.gather = gather_words<W, Word>,
            .scatter = scatter_byte<W, Word>,
            .add = add_words<W, Word, false>,
            .subtract = add_words<W, Word, true>,
            .sum = sum_words<W, Word>,
            .write_residuals = write_residuals<W>,
            .read_residuals = read_residuals<W>};
}

template <class W>
void count_misses(const uint8_t* in, size_t size, uint8_t value, uint8_t limit,
                  uint8_t* __restrict sums) {
    for (size_t i = 0; i < size; ++i) {
        const auto up = static_cast<uint8_t>(in[i] - value);
        const auto down = static_cast<uint8_t>(value - in[i]);
        sums[i] = static_cast<uint8_t>(sums[i] + ((up < down ? up : down) > limit ? 1 : 0));
    }
}

} // namespace huff::detail::vector
