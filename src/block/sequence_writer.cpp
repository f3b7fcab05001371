#include "block/sequence_writer.hpp"

#include "block/flatten.hpp"
#include "block/outliers.hpp"
#include "kernels/kernels.hpp"
#include "payload/pivot.hpp"
#include "payload/serial.hpp"
#include "tree/serialize.hpp"

#include <utility>

namespace huff::detail {
namespace {

/// In a shorter block, the search would take longer than it saves.
constexpr size_t min_flatten_size = 32 * kib;

bool covers(const CodeLengths& lengths, const Histogram& counts) {
    unsigned missing = 0;
    for (size_t byte = 0; byte < alphabet_size; ++byte) {
        missing |= (counts[byte] != 0 ? 1U : 0U) & (lengths[byte] == 0 ? 1U : 0U);
    }
    return missing == 0;
}

} // namespace

void write_stored_sequence(Bytes data, ByteWriter& out) {
    if (!data.empty()) {
        write_block_header({BlockKind::stored, data.size()}, data.size(), out);
        out.bytes(data);
    }
}

void SequenceWriter::write_plain(Bytes data) {
    // The splitter's time grows faster than its input, and its counts must stay below 2^24.
    for (size_t offset = 0; offset < data.size(); offset += usual_sequence_size) {
        coder_.splitter.split(piece_at(data, offset, usual_sequence_size), effort_,
                              [this](CountedBlock& block) { write(block); });
    }
}

Bits SequenceWriter::worthwhile_size(Bytes data) const {
    return bits_in(data.size() - (data.size() >> effort_.prices.min_saving_shift));
}

void SequenceWriter::write(CountedBlock& block) {
    const Bytes data = block.data;
    if (block.payload >= worthwhile_size(data)) {
        return store(data);
    }
    if (block.sampled) {
        kernels().mark_present(data.data(), data.size(), block.counts.data());
    }
    const Tree& tree = build_tree_in(coder_.trees[0], block.counts);
    const std::optional<Outliers> outliers =
        effort_.splitting.joins == Splitting::Joins::never
            ? std::nullopt
            : find_outliers(block, tree, coder_.trees[1], effort_.prices);
    if (!outliers) {
        return write_with_tree(data, block.counts, tree);
    }
    const Tree& usual_tree = build_tree_in(coder_.trees[0], outliers->usual_counts);
    auto next = data.begin();
    for (const Bytes stretch : outliers->stretches) {
        write_with_tree({next, stretch.begin()}, outliers->usual_counts, usual_tree);
        const Histogram counts = count_all(stretch);
        write_with_tree(stretch, counts, build_tree_in(coder_.trees[1], counts));
        next = stretch.end();
    }
    write_with_tree({next, data.end()}, outliers->usual_counts, usual_tree);
}

void SequenceWriter::write_with_tree(Bytes data, const Histogram& counts, const Tree& tree) {
    if (data.empty()) {
        return;
    }
    if (tree.leaf_count == 1) {
        return begin(BlockKind::repeat, data.size()).byte(data[0]);
    }

    const uint64_t counted = tree.weight[tree.node_count - 1];
    const auto payload_with = [&](const CodeLengths& lengths) {
        return static_cast<Bits>(payload_bits(tree, lengths) * data.size() / counted);
    };
    CodeLengths lengths = optimal_lengths(tree);
    if (effort_.prices.fork_price != 0 && data.size() >= min_flatten_size) {
        lengths = flatten(tree, lengths, effort_.prices.fork_price);
    }
    std::array<uint8_t, max_tree_size> tree_space;
    ByteWriter new_tree(tree_space);
    write_tree(lengths, new_tree);
    const Bits with_new_tree = payload_with(lengths) + bits_in(new_tree.size());

    const Bits worthwhile = worthwhile_size(data);
    if (tree_ && covers(tree_->lengths(), counts) &&
        payload_with(tree_->lengths()) <= std::min(with_new_tree, worthwhile)) {
        write_coded(data, {});
    } else if (with_new_tree < worthwhile) {
        tree_ = std::make_unique<Code>(lengths);
        write_coded(data, new_tree.written());
    } else {
        store(data);
    }
}

void SequenceWriter::write_coded(Bytes data, Bytes new_tree) {
    if (data.size() >= effort_.prices.min_pivot_size) {
        begin(new_tree.empty() ? BlockKind::pivot_same_tree : BlockKind::pivot, data.size())
            .bytes(new_tree);
        encode_pivot(*tree_, data, out_, coder_.pivot_lists);
    } else {
        begin(new_tree.empty() ? BlockKind::serial_same_tree : BlockKind::serial, data.size())
            .bytes(new_tree);
        encode_serial(*tree_, data, out_);
    }
}

void SequenceWriter::store(Bytes data) {
    assert(stored_.empty() || data.data() == stored_.data() + stored_.size());
    stored_ = stored_.empty() ? data : Bytes(stored_.data(), stored_.size() + data.size());
}

ByteWriter& SequenceWriter::begin(BlockKind kind, size_t size) {
    finish();
    assert(size > 0 && size <= remaining_);
    write_block_header({kind, size}, remaining_, out_);
    remaining_ -= size;
    return out_;
}

void SequenceWriter::finish() {
    if (const Bytes stored = std::exchange(stored_, {}); !stored.empty()) {
        begin(BlockKind::stored, stored.size()).bytes(stored);
    }
}

SequenceWriter::Mark SequenceWriter::mark() {
    finish();
    return {remaining_, out_};
}

void SequenceWriter::rewind(const Mark& mark) {
    remaining_ = mark.remaining;
    out_ = mark.out;
    stored_ = {};
    tree_.reset(); // It may be that of a block that is now gone.
}

std::optional<Bytes> SequenceWriter::written_since(const Mark& mark) {
    finish();
    if (out_.overflowed()) {
        return std::nullopt;
    }
    return out_.written().subspan(mark.out.size());
}

void SequenceWriter::write_again(Bytes blocks, size_t size) {
    out_.bytes(blocks);
    remaining_ -= size;
}

} // namespace huff::detail
