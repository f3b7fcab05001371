// Encoding goes from the root down, splitting the list of symbols at each fork.
//
// Why this is fast: bytes are first replaced by their leaf's left-to-right rank. "Does it go
// right?" is then one comparison with the first rank on the right, for 32 symbols at once.
#include "payload/pivot.hpp"
#include "payload/slice_lists.hpp"

namespace huff::detail {
namespace {

class PivotEncoder {
public:
    PivotEncoder(const Code& code, ByteWriter& out, SliceLists lists)
        : code_(code), out_(out), lists_(lists) {
        const Bytes symbols = code.symbols();
        // A narrow alphabet needs fewer shuffles to translate.
        const unsigned range = code.highest_byte() - code.lowest_byte();
        table_bits_ = static_cast<unsigned>(std::bit_width(range | 15U));
        for (size_t rank = 0; rank < symbols.size(); ++rank) {
            ranks_[symbols[rank] - code_.lowest_byte()] = static_cast<uint8_t>(rank);
        }
    }

    void encode_slice(Bytes slice) {
        assert(std::ranges::all_of(slice,
                                   [this](uint8_t byte) { return code_.lengths()[byte] != 0; }));
        kernels_.translate(slice.data(), slice.size(), ranks_.data(), code_.lowest_byte(),
                           table_bits_, lists_.first);
        encode_node(code_.root(), lists_.first, slice.size(), lists_.second);
    }

private:
    /// The two areas work as stacks: all after `list`, and all from `spare` on, is free.
    void encode_node(const Code::Node& node, uint8_t* list, size_t size, uint8_t* spare) {
        if (size == 0 || node.is_leaf()) {
            return;
        }
        if (node.is_group()) {
            write_bits(size * node.index_bits, [&](uint8_t* to) {
                kernels_.pack(list, size, node.first_rank, node.index_bits, to);
            });
            return;
        }
        const Code::Node& left = code_.left(node);
        const Code::Node& right = code_.right(node);
        const auto split = left.is_leaf() ? kernels_.split_off_leaf : kernels_.split;
        size_t rights = 0;
        write_bits(size,
                   [&](uint8_t* to) { rights = split(list, size, right.first_rank, to, spare); });
        encode_node(left, list, size - rights, spare + rights);
        encode_node(right, spare, rights, list);
    }

    template <class Kernel>
    void write_bits(size_t bits, Kernel kernel) {
        const size_t size = bytes_for_bits(bits);
        const bool in_place = out_.room().size() >= size + overshoot;
        uint8_t* const to = in_place ? out_.room().data() : lists_.staging;
        kernel(to);
        to[size - 1] &= static_cast<uint8_t>(0xFFU >> (8 * size - bits));
        if (in_place) {
            out_.advance(size);
        } else {
            out_.bytes({to, size});
        }
    }

    const Kernels& kernels_ = kernels();
    const Code& code_;
    ByteWriter& out_;
    SliceLists lists_;
    std::array<uint8_t, alphabet_size> ranks_{}; // By byte value, from the lowest.
    unsigned table_bits_;
};

} // namespace

void encode_pivot(const Code& code, Bytes data, ByteWriter& out, Buffer<>& scratch) {
    PivotEncoder encoder(code, out, SliceLists(data.size(), scratch));
    for (size_t offset = 0; offset < data.size() && !out.overflowed(); offset += slice_size) {
        encoder.encode_slice(piece_at(data, offset, slice_size));
    }
}

} // namespace huff::detail
