// Decoding goes from the leaves up, merging the two children's lists under each fork's bitmap.
//
// The children's sizes are not stored but counted from that bitmap, so whatever the input says,
// a merge uses up its lists exactly and needs no checks.
#include "payload/pivot.hpp"
#include "payload/slice_lists.hpp"

namespace huff::detail {
namespace {

class PivotDecoder {
public:
    PivotDecoder(const Code& code, ByteReader& in, SliceLists lists)
        : code_(code), in_(in), input_end_(in.rest().data() + in.rest().size()), lists_(lists) {}

    void decode_slice(MutableBytes slice) {
        assert(!slice.empty() && slice.size() <= slice_size);
        slice_ = slice;
        prefetched_ = 0;
        // The kernels write whole vectors, so a slice of any other size is decoded in scratch
        // memory and then copied.
        const bool whole = slice.size() % vector_size == 0;
        decode_node(code_.root(), slice.size(), whole ? slice.data() : lists_.first, lists_.second,
                    lists_.first);
        if (!whole) {
            std::memcpy(slice.data(), lists_.first, slice.size());
        }
    }

private:
    /// Writes the node's list to `out`. Its children's lists go to `below`, and theirs to
    /// `further`. Two areas are enough, because a list is dead once it has been merged:
    ///
    ///     area 1:  [ left child | right child ]         2. Merge into the right child,
    ///     area 2:  [ its left | its right ]             1. whose own children lie here.
    ///     area 2:  [ this node's list           ]       3. Merge over them, or into the slice.
    ///
    /// So the levels take turns in the areas, and each works from left to right: a kernel
    /// overshoots only into space that is not in use yet.
    void decode_node(const Code::Node& node, size_t size, uint8_t* out, uint8_t* below,
                     uint8_t* further) {
        if (size == 0) {
            return;
        }
        if (node.is_group()) {
            const Bytes indices = in_.take_bits(size * node.index_bits);
            kernels_.unpack(padded(indices), size, node.index_bits, symbols_of(node), out);
            return;
        }
        const Bytes bitmap = in_.take_bits(size);
        const size_t rights = kernels_.count_ones(padded(bitmap), bitmap.size());
        const size_t lefts = size - rights;
        // A lone leaf comes first in its level, so it is always a left child.
        if (const Code::Node& left = code_.left(node); left.is_leaf()) {
            decode_node(code_.right(node), rights, below, further, below);
            kernels_.merge_with_leaf(padded(bitmap), size, *symbols_of(left), below, out,
                                     upcoming(size, out));
        } else {
            uint8_t* const right_list = below + lefts;
            decode_node(left, lefts, below, further, below);
            decode_node(code_.right(node), rights, right_list, further, right_list);
            kernels_.merge(padded(bitmap), size, below, right_list, out, upcoming(size, out));
        }
    }

    /// What a merge of `size` bytes into `out` should prefetch. The inner merges stay in the cache,
    /// so they prefetch the slice, which the last merge writes. That one prefetches the next
    /// slice's input.
    const uint8_t* upcoming(size_t size, const uint8_t* out) {
        if (out == slice_.data()) {
            return in_.rest().size() >= size ? in_.rest().data() : out;
        }
        const size_t offset = std::min(prefetched_, slice_.size() - size);
        prefetched_ += size;
        return &slice_[offset];
    }

    [[nodiscard]] const uint8_t* symbols_of(const Code::Node& group) const {
        return &code_.symbols()[group.first_rank];
    }

    /// `bytes`, in a place where a kernel may read past them.
    const uint8_t* padded(Bytes bytes) const {
        if (static_cast<size_t>(input_end_ - bytes.data()) >= bytes.size() + overshoot) [[likely]] {
            return bytes.data();
        }
        std::memcpy(lists_.staging, bytes.data(), bytes.size());
        return lists_.staging;
    }

    const Kernels& kernels_ = kernels();
    const Code& code_;
    ByteReader& in_;
    const uint8_t* input_end_;
    SliceLists lists_;
    Bytes slice_;
    size_t prefetched_ = 0;
};

} // namespace

void decode_pivot(const Code& code, ByteReader& in, MutableBytes out, Buffer<>& scratch) {
    PivotDecoder decoder(code, in, SliceLists(out.size(), scratch));
    for (size_t offset = 0; offset < out.size(); offset += slice_size) {
        decoder.decode_slice(piece_at(out, offset, slice_size));
    }
}

} // namespace huff::detail
