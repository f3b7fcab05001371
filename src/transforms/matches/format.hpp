// Matches: strings that repeat earlier ones, taken out of the data so that each costs only its
// length and offset. See "Matches" in docs/format.md.
#pragma once

#include "base/buffer.hpp"
#include "base/byte_writer.hpp"
#include "kernels/matches/types.hpp"

#include <algorithm>
#include <functional>

namespace huff::detail {

/// A token holds the count of literals before a match in its low bits, and the match's length in
/// the others. The top value of either says that the number is in a sequence of its own.
inline constexpr unsigned token_count_bits = 3;
inline constexpr uint32_t long_count = (1U << token_count_bits) - 1;
inline constexpr uint32_t min_token_length = 2;
inline constexpr uint32_t long_length = min_token_length + (255U >> token_count_bits);

template <class Number>
constexpr uint8_t token_for(Number count, Number length) {
    return static_cast<uint8_t>((std::min<Number>(length, long_length) - min_token_length)
                                    << token_count_bits |
                                std::min<Number>(count, long_count));
}

/// This bounds the memory that a decoder needs.
inline constexpr size_t max_block_matches = 128 * kib;

/// The five sequences of a matches block, in order.
enum class MatchPart { literals, tokens, long_counts, long_lengths, offset_codes };

/// Writes the content of a block that stands for the bytes of `data` from `start` on. The matches
/// lie in order among those bytes, and there is at least one.
void write_matches(Bytes data, size_t start, std::span<const Match> matches, Buffer<>& scratch,
                   ByteWriter& out, const std::function<void(MatchPart, Bytes)>& write_sequence);

/// How many low bits of these matches' offsets are predictable enough to go into their codes, as in
/// data that is aligned to 4 or 8 bytes.
unsigned choose_low_bits(std::span<const Match> matches);

} // namespace huff::detail
