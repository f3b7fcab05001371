#include "transforms/decoder.hpp"

#include "base/spare_memory.hpp"
#include "payload/pivot.hpp"
#include "payload/serial.hpp"
#include "tree/serialize.hpp"

namespace huff::detail {
namespace {

/// Before version 3, planes and predicted blocks stand only at the top, and no transform stands
/// inside itself.
bool may_nest_in_old_version(BlockKind kind, KindSet enclosing) {
    const bool is_records = kind == BlockKind::planes || kind == BlockKind::predicted;
    return is_records ? enclosing.empty() : !enclosing.contains(kind);
}

} // namespace

void BlockDecoder::decode(Bytes body, const Code* stream_tree, MutableBytes out,
                          const Observer& observer, unsigned version) {
    version_ = version;
    budget_ = version < 3 ? SIZE_MAX : inner_bytes_budget(out.size());
    scratch_budget_.start_chunk();
    ByteReader in(body);
    decode_sequence({}, in, out, stream_tree, observer);
    require(in.rest().empty(), "a chunk has bytes after its last block");
    if (scratch_budget_.finish_chunk() || out.size() > usual_sequence_size) {
        frames_ = {};
        work_ = {};
        free_spare_memory();
    }
}

void BlockDecoder::decode_sequence(Place place, ByteReader& in, MutableBytes out, const Code* tree,
                                   const Observer& observer) {
    for (size_t done = 0; done < out.size();) {
        const size_t input_before = in.rest().size();
        const BlockHeader header =
            read_block_header(out.size() - done, kinds_of_version(version_), in);
        if (header.kind == BlockKind::serial || header.kind == BlockKind::pivot) {
            tree = &frame_at(place.depth).tree.emplace(read_tree(in));
        }
        if (!facts_of(header.kind).transform) {
            decode_plain(header.kind, tree, in, out.subspan(done, header.size));
        } else {
            decode_transform(header.kind, place, in, out.first(done + header.size), done, observer);
        }
        if (observer) {
            const bool is_table = header.kind == BlockKind::columns;
            observer({header, input_before - in.rest().size(), place.depth > 0,
                      is_table ? frame_at(place.depth).scratch.table : TableShape{}});
        }
        done += header.size;
    }
}

void BlockDecoder::decode_plain(BlockKind kind, const Code* tree, ByteReader& in,
                                MutableBytes out) {
    if (kind == BlockKind::stored) {
        return copy_bytes(in.take(out.size()), out.data());
    }
    if (kind == BlockKind::repeat) {
        std::memset(out.data(), in.byte(), out.size());
        return;
    }
    require(tree != nullptr, "a block reuses a tree, but there is none");
    if (kind == BlockKind::serial || kind == BlockKind::serial_same_tree) {
        decode_serial(*tree, in, out);
    } else {
        decode_pivot(*tree, in, out, pivot_lists_);
    }
}

void BlockDecoder::decode_transform(BlockKind kind, Place place, ByteReader& in,
                                    MutableBytes sequence, size_t start, const Observer& observer) {
    require(version_ < 3 ? may_nest_in_old_version(kind, place.enclosing)
                         : place.depth < max_nesting,
            "blocks are nested too deeply");
    const Place inside{place.depth + 1, place.enclosing | KindSet{kind}};
    const Observer none;
    const Observer& inner_observer = kind == BlockKind::calls && place.depth == 0 ? observer : none;
    const auto read_sequence = [&](MutableBytes part) {
        require(part.size() <= std::min(budget_, max_sequence_size),
                "the blocks of a chunk hold too many bytes");
        budget_ -= part.size();
        decode_sequence(inside, in, part, nullptr, inner_observer);
    };
    facts_of(kind).transform->read({in, sequence, start, version_, frame_at(place.depth).scratch,
                                    work_, std::cref(read_sequence)});
}

BlockDecoder::Frame& BlockDecoder::frame_at(unsigned depth) {
    if (!frames_[depth]) {
        frames_[depth] = std::make_unique_for_overwrite<Frame>();
    }
    return *frames_[depth];
}

} // namespace huff::detail
