// Writes a sequence of blocks, each in the smallest of the plain kinds.
#pragma once

#include "block/header.hpp"
#include "block/splitter.hpp"
#include "tree/code.hpp"

#include <memory>
#include <optional>

namespace huff::detail {

/// The scratch memory for plain blocks, which never nest, so that all sequences share it.
struct PlainCoder {
    Splitter splitter;
    Buffer<> pivot_lists;
    std::array<Tree, 2> trees; ///< They are too large for a small stack.
};

/// Writes `data` as a whole sequence, without asking whether a tree would pay.
void write_stored_sequence(Bytes data, ByteWriter& out);

class SequenceWriter {
public:
    /// The blocks must cover `data` in order.
    SequenceWriter(Bytes data, const Effort& effort, ByteWriter& out, PlainCoder& coder)
        : remaining_(data.size()), effort_(effort), out_(out), coder_(coder) {}

    /// Splits `data` where its statistics change, and gives each block its own tree.
    void write_plain(Bytes data);

    void store(Bytes data);

    /// Writes the header of a block whose content the caller adds to the result.
    ByteWriter& begin(BlockKind kind, size_t size);

    void finish();

    /// A place in the sequence, to which rewind() can return.
    struct Mark {
        size_t remaining;
        ByteWriter out;
    };
    Mark mark();
    void rewind(const Mark& mark);
    /// What has been written since `mark`; nothing if it did not fit.
    std::optional<Bytes> written_since(const Mark& mark);
    /// Adds `blocks`, which were written for the next `size` bytes and then rewound.
    void write_again(Bytes blocks, size_t size);

private:
    /// `data` is stored unless a tree makes it smaller than this.
    [[nodiscard]] Bits worthwhile_size(Bytes data) const;
    void write(CountedBlock& block);
    /// The classic method: writes the tree that was built for the counts, and codes the bytes.
    /// Stores them, or reuses the previous tree, if that is smaller.
    void write_with_tree(Bytes data, const Histogram& counts, const Tree& tree);
    /// Codes `data` under `tree_`. `new_tree` is its serialized form, or empty if it is reused.
    void write_coded(Bytes data, Bytes new_tree);

    size_t remaining_;
    const Effort& effort_;
    ByteWriter& out_;
    PlainCoder& coder_;
    std::unique_ptr<Code> tree_;
    Bytes stored_; // Held back, so that neighbouring stored blocks become one.
};

} // namespace huff::detail
