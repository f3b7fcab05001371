// Each sequence is decoded in a pass of its own, and the numbers are expanded with vectors, so
// that the copy loop has nothing left to do but copy.
#include "transforms/matches/format.hpp"

#include "transforms/block_input.hpp"
#include "transforms/raw_bits.hpp"

namespace huff::detail {
namespace {

constexpr const char* bad_matches = "a match does not fit its block";

void split_tokens(const uint8_t* tokens, size_t size, uint8_t* __restrict counts,
                  uint8_t* __restrict lengths) {
    for (size_t i = 0; i < size; ++i) {
        counts[i] = tokens[i] & long_count;
        lengths[i] = static_cast<uint8_t>((tokens[i] >> token_count_bits) + min_token_length);
    }
}

void replace_tops(uint8_t* __restrict numbers, size_t size, uint8_t top, const uint8_t* spread) {
    for (size_t i = 0; i < size; ++i) {
        numbers[i] = (numbers[i] & (numbers[i] == top ? 0 : 0xFF)) | spread[i];
    }
}

/// Reads the sequence that holds the `numbers` that are `top` in their token, and puts them in
/// place. Returns how many go on in an escape. The three other areas are as large as `numbers`.
size_t read_long_numbers(MutableBytes numbers, uint8_t top, uint8_t* bitmap, uint8_t* longs,
                         uint8_t* spread, const std::function<void(MutableBytes)>& read_sequence) {
    // Finding the places, and spreading bytes to them, is just what a fork of a tree does.
    const Kernels& set = kernels();
    const size_t count = set.split_off_leaf(numbers.data(), numbers.size(), top, bitmap, longs);
    if (count == 0) {
        return 0;
    }
    read_sequence({longs, count});
    bitmap[(numbers.size() - 1) / 8] &= static_cast<uint8_t>(0xFFU >> (0 - numbers.size()) % 8);
    set.merge_with_leaf(bitmap, numbers.size(), 0, longs, spread, spread);
    replace_tops(numbers.data(), numbers.size(), top, spread);
    return count_of(number_escape, {longs, count});
}

/// Not inlined, so that the offsets are off the stack while the block's sequences are read.
[[gnu::noinline]] void copy_in_batches(MatchCopy& copy, const uint8_t* counts,
                                       const uint8_t* lengths, Bytes codes, unsigned low_bits,
                                       const uint8_t* raw_bits) {
    const size_t size = codes.size();
    alignas(64) std::array<uint32_t, max_word_count + max_offset_batch> space;
    uint32_t* const offsets = space.data() + max_word_count;
    std::fill(space.data(), offsets, 1);
    const WordKernels& set = kernels().words;
    for (size_t done = 0, position = 0; done < size; done += max_offset_batch) {
        if (done > 0) {
            std::copy(space.end() - max_word_count, space.end(), space.begin());
        }
        const size_t batch = std::min(max_offset_batch, size - done);
        position = set.decode_offsets(&codes[done], batch, low_bits, raw_bits, position, offsets);
        require(set.copy_matches(copy, &counts[done], &lengths[done], offsets, batch), bad_matches);
    }
}

} // namespace

void read_matches(const BlockInput& block) {
    const auto& [in, data, start, version, scratch, work, read_sequence] = block;
    const size_t block_size = data.size() - start;
    const uint64_t claimed_matches = in.varint();
    const uint64_t claimed_literals = in.varint();
    require(claimed_matches >= 1 && claimed_matches <= std::min(block_size, max_block_matches) &&
                claimed_literals <= block_size,
            "a matches block has a count out of range");
    const auto size = static_cast<size_t>(claimed_matches);
    const unsigned low_bits = in.byte();
    require(low_bits <= max_low_bits, "an offset code is out of range");

    const size_t row = size + 2 * overshoot;
    const auto [literal_space, counts, lengths, codes, bitmap, spare] =
        carve(scratch.parts, static_cast<size_t>(claimed_literals) + overshoot, row, row, row,
              row / 8 + overshoot, row);
    const MutableBytes literals = literal_space.first(static_cast<size_t>(claimed_literals));
    read_sequence(literals);
    read_sequence(spare.first(size));
    split_tokens(spare.data(), size, counts.data(), lengths.data());
    const size_t huge_counts = read_long_numbers(counts.first(size), long_count, bitmap.data(),
                                                 codes.data(), spare.data(), read_sequence);
    const size_t huge_lengths = read_long_numbers(lengths.first(size), long_length, bitmap.data(),
                                                  codes.data(), spare.data(), read_sequence);
    read_sequence(codes.first(size));
    std::memset(&codes[size], 0, max_word_count); // Recent offsets, which take no raw bits.

    const std::span<uint32_t> huge = scratch.numbers.get(huge_counts + huge_lengths);
    for (uint32_t& number : huge) {
        const uint64_t rest = in.varint();
        require(rest <= block_size, bad_matches);
        number = static_cast<uint32_t>(number_escape + rest);
    }
    // The copy loop relies on this, and does not check its literals.
    uint64_t counted = kernels().sum_widths(counts.data(), size, 0, 0).total;
    for (const uint32_t count : huge.first(huge_counts)) {
        counted += count - number_escape;
    }
    require(counted <= literals.size(), bad_matches);
    const RawWidths widths = kernels().sum_widths(codes.data(), size, recent_offsets, low_bits);
    require(widths.widest <= (version < 3 ? usual_position_bits : max_position_bits),
            "an offset code is out of range");
    const uint8_t* const raw_bits = take_raw_bits(widths.total, in, scratch.staging);

    MatchCopy copy{.history = data.data(),
                   .out = &data[start],
                   .out_end = data.data() + data.size(),
                   .literals = literals.data(),
                   .huge_counts = huge.data(),
                   .huge_lengths = huge.data() + huge_counts};
    copy_in_batches(copy, counts.data(), lengths.data(), codes.first(size), low_bits, raw_bits);
    const Bytes rest = literals.subspan(static_cast<size_t>(counted));
    require(std::ssize(rest) == copy.out_end - copy.out, "matches do not add up to their block");
    copy_bytes(rest, copy.out);
}

} // namespace huff::detail
