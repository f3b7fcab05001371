#include "transforms/matches/format.hpp"

#include "base/fixed_log.hpp"
#include "kernels/newer_instructions.hpp"
#include "kernels/wild_copy.hpp"
#include "transforms/escapes.hpp"

namespace huff::detail {
namespace {

/// Matches, taken apart. The arrays are padded.
struct MatchArrays {
    unsigned low_bits;
    uint8_t* literals;
    size_t literal_count = 0;
    // A byte for each match.
    uint8_t* counts;
    uint8_t* lengths;
    uint8_t* codes;
    uint8_t* raw_bits;
    size_t raw_bit_count = 0;
    Escapes count_escapes;
    Escapes length_escapes;
    // Room to work in: a byte, and a bit, for each match.
    uint8_t* spare;
    uint8_t* bitmap;
};

class MatchSplitter : public MatchArrays {
public:
    MatchSplitter(Bytes data, size_t start, std::span<const Match> matches, Buffer<>& scratch)
        : data_(data), consumed_(start) {
        low_bits = choose_low_bits(matches);
        const size_t row = matches.size() + overshoot;
        const auto areas =
            carve(scratch, data.size() - start + overshoot, row, row, row, row, row,
                  bytes_for_bits(matches.size() * max_position_bits) + overshoot,
                  (recent_offsets + max_offset_batch + max_word_count) * sizeof(uint32_t));
        literals = areas[0].data();
        counts = areas[1].data();
        lengths = areas[2].data();
        codes = areas[3].data();
        spare = areas[4].data();
        bitmap = areas[5].data();
        raw_bits = areas[6].data();
        offsets_ = elements_of<uint32_t>(areas[7]);

        std::fill_n(offsets_, recent_offsets, 1);
        for (size_t done = 0; done < matches.size(); done += max_offset_batch) {
            with_newer_instructions(
                [&] { add_batch(piece_at(matches, done, max_offset_batch), done); });
        }
        const Bytes rest = data.subspan(consumed_);
        copy_bytes(rest, literals + literal_count);
        literal_count += rest.size();
    }

private:
    void add_batch(std::span<const Match> matches, size_t first) {
        // Copies, which the byte stores below cannot alias.
        const uint8_t* const data = data_.data();
        const size_t last_wild = data_.size() - std::min(data_.size(), vector_size);
        uint8_t* const batch_counts = counts + first;
        uint8_t* const batch_lengths = lengths + first;
        uint32_t* const offsets = offsets_ + recent_offsets;
        uint8_t* next_literal = literals + literal_count;
        size_t consumed = consumed_;
#pragma GCC unroll 2
        for (size_t i = 0; i < matches.size(); ++i) {
            const auto [start, length, offset] = matches[i];
            assert(start >= consumed && start + length <= data_.size());
            assert(length >= min_token_length && offset >= 1 && offset <= start);
            const size_t count = start - consumed;
            if (count <= vector_size && length < number_escape && consumed < last_wild) [[likely]] {
                copy_fixed<vector_size>(next_literal, data + consumed);
                batch_counts[i] = static_cast<uint8_t>(count);
                batch_lengths[i] = static_cast<uint8_t>(length);
            } else {
                std::memcpy(next_literal, data + consumed, count);
                batch_counts[i] = count_escapes.symbol_for(count);
                batch_lengths[i] = length_escapes.symbol_for(length);
            }
            offsets[i] = offset;
            next_literal += count;
            consumed = start + length;
        }
        literal_count = static_cast<size_t>(next_literal - literals);
        consumed_ = consumed;

        std::fill_n(offsets + matches.size(), max_word_count, 1);
        raw_bit_count = kernels().words.encode_offsets(offsets, matches.size(), low_bits,
                                                       codes + first, raw_bits, raw_bit_count);
        std::memmove(offsets_, &offsets_[matches.size()], recent_offsets * sizeof(uint32_t));
    }

    Bytes data_;
    size_t consumed_;
    uint32_t* offsets_; // The recent ones, and then those of a batch.
};

void make_tokens(const uint8_t* counts, const uint8_t* lengths, size_t size,
                 uint8_t* __restrict tokens) {
    for (size_t i = 0; i < size; ++i) {
        tokens[i] = token_for(counts[i], lengths[i]);
    }
}

} // namespace

unsigned choose_low_bits(std::span<const Match> matches) {
    constexpr size_t sample_matches = 512;
    // Each low bit doubles the tree, which takes about this many bits and some time.
    constexpr int64_t bits_per_leaf_row = 80;
    std::array<uint32_t, 1U << max_low_bits> counts{};
    int64_t total = 0;
    for (size_t i = 1; i < matches.size(); i += matches.size() / sample_matches + 1, ++total) {
        counts[matches[i].offset % counts.size()] +=
            matches[i].offset != matches[i - 1].offset ? 1U : 0U;
    }
    unsigned best = 0;
    int64_t best_saving = 0;
    for (unsigned bits = max_low_bits; bits > 0 && total > 0; --bits) {
        const size_t values = size_t{1} << bits;
        uint32_t sum = 0;
        int64_t entropy = 0;
        for (size_t value = 0; value < values; ++value) {
            sum += counts[value];
            entropy -= int64_t{counts[value]} * fixed_log2(counts[value]);
        }
        entropy = (entropy + int64_t{sum} * fixed_log2(sum)) >> log_fraction_bits;
        // Even random bits look about 2% cheaper in a sample this small, so that much is no saving.
        const int64_t saving =
            (int64_t{sum} * bits - entropy - total * bits / 48) * std::ssize(matches) / total -
            (bits_per_leaf_row << bits);
        if (saving > best_saving) {
            best_saving = saving;
            best = bits;
        }
        for (size_t value = 0; value < values / 2; ++value) {
            counts[value] += counts[value + values / 2];
        }
    }
    return best;
}

void write_matches(Bytes data, size_t start, std::span<const Match> matches, Buffer<>& scratch,
                   ByteWriter& out, const std::function<void(MatchPart, Bytes)>& write_sequence) {
    assert(!matches.empty());
    const MatchSplitter parts(data, start, matches, scratch);
    const size_t size = matches.size();
    out.varint(size);
    out.varint(parts.literal_count);
    out.byte(static_cast<uint8_t>(parts.low_bits));
    write_sequence(MatchPart::literals, {parts.literals, parts.literal_count});
    make_tokens(parts.counts, parts.lengths, size, parts.spare);
    write_sequence(MatchPart::tokens, {parts.spare, size});

    // The pivot kernel that splits a list at a fork also picks out the numbers from `least` up.
    const auto at_least = [&](uint8_t* numbers, uint8_t least) {
        return Bytes(parts.spare,
                     kernels().split_off_leaf(numbers, size, least, parts.bitmap, parts.spare));
    };
    write_sequence(MatchPart::long_counts, at_least(parts.counts, long_count));
    write_sequence(MatchPart::long_lengths, at_least(parts.lengths, long_length));
    write_sequence(MatchPart::offset_codes, {parts.codes, size});
    parts.count_escapes.write(out);
    parts.length_escapes.write(out);
    out.bytes({parts.raw_bits, bytes_for_bits(parts.raw_bit_count)});
}

} // namespace huff::detail
