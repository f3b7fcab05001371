#include "block/decoder.hpp"

#include "block/matches.hpp"
#include "block/planes.hpp"
#include "block/predicted.hpp"
#include "block/runs.hpp"
#include "payload/pivot.hpp"
#include "payload/serial.hpp"
#include "tree/serialize.hpp"

#include <optional>

namespace huff::detail {

void BlockDecoder::decode(Bytes body, const Code* stream_tree, MutableBytes out,
                          const Observer& observer, unsigned version) {
    version_ = version;
    ByteReader in(body);
    decode_sequence(all_transforms, in, out, stream_tree, observer);
    require(in.rest().empty(), "a chunk has bytes after its last block");
}

void BlockDecoder::decode_sequence(KindSet allowed, ByteReader& in, MutableBytes out,
                                   const Code* tree, const Observer& observer) {
    constexpr const char* no_tree = "a block reuses a tree, but there is none";
    std::optional<Code> own_tree;
    for (size_t done = 0; done < out.size();) {
        const size_t input_before = in.rest().size();
        const BlockHeader header = read_block_header(out.size() - done, version_, in);
        const MutableBytes block = out.subspan(done, header.size);
        if (header.kind == BlockKind::serial || header.kind == BlockKind::pivot) {
            tree = &own_tree.emplace(read_tree(in));
        }
        require(allowed.contains(header.kind) || !all_transforms.contains(header.kind),
                "blocks are nested too deeply");
        const KindSet inside = allowed & facts_of(header.kind).may_hold;
        const auto read_inner = [&](MutableBytes part) { decode_sequence(inside, in, part); };
        switch (header.kind) {
        case BlockKind::stored:
            copy_bytes(in.take(block.size()), block.data());
            break;
        case BlockKind::repeat:
            std::memset(block.data(), in.byte(), block.size());
            break;
        case BlockKind::serial:
        case BlockKind::serial_same_tree:
            require(tree != nullptr, no_tree);
            decode_serial(*tree, in, block);
            break;
        case BlockKind::pivot:
        case BlockKind::pivot_same_tree:
            require(tree != nullptr, no_tree);
            decode_pivot(*tree, in, block, pivot_lists_);
            break;
        case BlockKind::runs:
            decode_runs(inside, in, block);
            break;
        case BlockKind::planes:
            decode_planes(inside, in, block);
            break;
        case BlockKind::matches:
            read_matches(in, out.first(done + header.size), done, match_scratch_, read_inner);
            break;
        case BlockKind::predicted:
            read_predicted(in, block, record_scratch_, read_inner);
            break;
        }
        if (observer) {
            observer(header, input_before - in.rest().size());
        }
        done += header.size;
    }
}

void BlockDecoder::decode_runs(KindSet inside, ByteReader& in, MutableBytes out) {
    const uint64_t runs = in.varint();
    const uint64_t literals = in.varint();
    require(runs >= 1 && runs <= out.size() && literals <= out.size() - runs,
            "runs do not add up to their block");

    const auto count = static_cast<size_t>(runs);
    auto parts =
        carve(run_parts_, static_cast<size_t>(literals) + literal_overshoot, count, count, count);
    parts[0] = parts[0].first(static_cast<size_t>(literals));
    for (const MutableBytes part : parts) {
        decode_sequence(inside, in, part);
    }
    expand_runs({parts[0], parts[1], parts[2], parts[3]}, in, out);
}

void BlockDecoder::decode_planes(KindSet inside, ByteReader& in, MutableBytes out) {
    const PlaneFormat format = read_plane_format(in, version_);
    require(out.size() % format.stride == 0, "a planes block ends inside a record");
    const size_t plane_size = out.size() / format.stride;
    const MutableBytes planes = record_scratch_.parts.get(out.size());
    for (size_t plane = 0; plane < format.stride; ++plane) {
        decode_sequence(inside, in, planes.subspan(plane * plane_size, plane_size));
    }
    restore_records(format, planes, out);
}

} // namespace huff::detail
