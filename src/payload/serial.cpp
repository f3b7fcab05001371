#include "payload/serial.hpp"

#include "base/bit_io.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

/// The textbook decoder: from the root, go left on 0 and right on 1 until a byte is reached.
uint8_t decode_by_walking(const Code& code, BitReader& bits) {
    const Code::Node* node = &code.root();
    while (!node->is_group()) {
        node = bits.get(1) == 0 ? &code.left(*node) : &code.right(*node);
    }
    return code.symbols()[node->first_rank + bits.get(node->index_bits)];
}

/// The result of that walk for every way the next few bits can go.
class DecodeTable {
public:
    static constexpr unsigned max_bits = 11;

    struct Entry {
        uint8_t length; ///< 0 if the code is longer than the table's index.
        uint8_t byte;
    };

    DecodeTable(const Code& code, unsigned bits) : bits_(bits) {
        std::fill_n(entries_.begin(), size_t{1} << bits, Entry{0, 0});
        const Codebook codebook = code.codebook();
        for (const uint8_t byte : code.symbols()) {
            if (const Codeword word = codebook[byte]; word.length <= bits) {
                const unsigned free_bits = bits - word.length;
                std::fill_n(&entries_[word.bits << free_bits], size_t{1} << free_bits,
                            Entry{static_cast<uint8_t>(word.length), byte});
            }
        }
    }

    [[nodiscard]] Entry at_top_of(uint64_t bits) const {
        return entries_[static_cast<size_t>(bits >> (64 - bits_))];
    }

private:
    unsigned bits_;
    std::array<Entry, size_t{1} << max_bits> entries_;
};

} // namespace

void encode_serial(const Code& code, Bytes data, ByteWriter& out) {
    const Codebook codebook = code.codebook();
    BitWriter bits(out);
    for (const uint8_t byte : data) {
        bits.put(codebook[byte].bits, codebook[byte].length);
    }
    bits.finish();
}

void decode_serial(const Code& code, ByteReader& in, MutableBytes out) {
    BitReader bits(in);
    size_t done = 0;
    // A table must never cost much more to fill than its block does to decode.
    constexpr size_t min_size_for_table = 64;
    if (out.size() >= min_size_for_table) {
        const DecodeTable table(code, std::min(DecodeTable::max_bits,
                                               static_cast<unsigned>(std::bit_width(out.size()))));
        constexpr size_t codes_per_peek = BitReader::peek_length / DecodeTable::max_bits;
        while (done + codes_per_peek <= out.size()) {
            uint64_t ahead = bits.peek();
            for (size_t i = 0; i < codes_per_peek; ++i) {
                const DecodeTable::Entry entry = table.at_top_of(ahead);
                if (entry.length == 0) [[unlikely]] {
                    out[done++] = decode_by_walking(code, bits);
                    break;
                }
                out[done++] = entry.byte;
                ahead <<= entry.length;
                bits.skip(entry.length);
            }
        }
    }
    for (; done < out.size(); ++done) {
        out[done] = decode_by_walking(code, bits);
    }
    bits.finish();
}

} // namespace huff::detail
