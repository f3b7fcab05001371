#include "tree/code.hpp"

namespace huff::detail {

namespace {

constexpr size_t max_index_bits = 8;
/// Groups are copied in steps of this size, which is quicker than stopping exactly.
constexpr size_t copy_step = 16;

} // namespace

Code::Code(const CodeLengths& lengths) : lengths_(lengths) {
    std::array<std::array<uint8_t, alphabet_size + copy_step>, max_code_length + 1> bytes_of_length;
    std::array<uint32_t, max_code_length + max_index_bits + 1> count{};
    std::array<uint8_t, alphabet_size> coded;
    symbol_count_ = list_coded_bytes(lengths, coded);
    assert(symbol_count_ >= 2);
    for (const uint8_t byte : std::span(coded).first(symbol_count_)) {
        const size_t length = lengths[byte];
        bytes_of_length[length][count[length]++] = byte;
    }

    // The binary digits of a length's count are its groups. A group of 2^k codes of length L hangs
    // at depth L - k, so the larger groups are placed first and take the lower bytes.
    size_t rank = 0;
    size_t node = 0;
    size_t level_end = 1;
    for (size_t depth = 0; node < level_end; ++depth) {
        uint32_t groups_here = 0;
#pragma GCC unroll 9
        for (size_t k = 0; k <= max_index_bits; ++k) {
            groups_here |= count[depth + k] & 1U << k;
        }
        for (; groups_here != 0; groups_here &= groups_here - 1) {
            const auto k = static_cast<size_t>(std::countr_zero(groups_here));
            const size_t size = size_t{1} << k;
            const size_t in_larger_groups = count[depth + k] & ~(2 * size - 1);
            for (size_t i = 0; i < size; i += copy_step) {
                std::memcpy(&symbols_[rank + i], &bytes_of_length[depth + k][in_larger_groups + i],
                            copy_step);
            }
            nodes_[node++] = {0, static_cast<uint8_t>(rank), static_cast<uint8_t>(k)};
            rank += size;
        }
        // The rest of the level are forks, whose children make up the next level.
        for (const size_t forks_end = level_end; node < forks_end; level_end += 2) {
            nodes_[node++] = {static_cast<uint16_t>(level_end), 0, 0};
        }
    }
    lowest_byte_ = coded[0];
    highest_byte_ = coded[symbol_count_ - 1];
    while (node-- > 0) {
        if (!nodes_[node].is_group()) {
            nodes_[node].first_rank = left(nodes_[node]).first_rank;
        }
    }
}

Codebook Code::codebook() const {
    // From left to right, each code starts where the one before ends, as a binary fraction.
    Codebook codebook{};
    uint64_t fraction = 0;
    for (const uint8_t byte : symbols()) {
        const unsigned unused_bits = max_code_length - lengths_[byte];
        codebook[byte] = {static_cast<uint32_t>(fraction >> unused_bits), lengths_[byte]};
        fraction += uint64_t{1} << unused_bits;
    }
    return codebook;
}

} // namespace huff::detail

huff::Codebook huff::build_codebook(const ByteCounts& counts) {
    const Tree tree = build_tree(counts);
    return tree.leaf_count < 2 ? Codebook{}
                               : detail::Code(detail::optimal_lengths(tree)).codebook();
}
