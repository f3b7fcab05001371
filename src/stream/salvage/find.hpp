// What the steps of salvage pass on: the records found in the input.
#pragma once

#include "stream/read/chunk.hpp"

#include <deque>
#include <set>
#include <string>

namespace huff::detail {

/// One record that the search found. It is kept small, since a damaged input can have one for every
/// few bytes.
struct Find {
    enum class Kind : uint8_t {
        stream_header,
        good_chunk, ///< All that it holds itself is verified. Its far copies may still be lost.
        bad_chunk,  ///< Its header is sound, but its body is not.
        stream_end,
        sound_streams, ///< Short streams without a fault, one after another.
    };
    Kind kind;
    bool marked = false;       ///< The form of a chunk's header.
    bool flushed = false;      ///< Whether an end promises another stream.
    uint32_t size = 0;         ///< Of a chunk's original bytes.
    uint32_t own_checksum = 0; ///< Of a good chunk: what the chunks that cite it know it by.
    /// In the input. A bad chunk's end is only what its header claims.
    uint64_t start;
    uint64_t end;
    /// How far into its stream the record says it is.
    uint64_t stream_offset = 0;
    /// In the original bytes of its own stream. For an end or for sound streams, their length.
    uint64_t position = 0;
    /// Where in the input the tree of a chunk's stream is, or 0 if it needs none.
    uint64_t tree_offset = 0;
    /// The error's message, if the record has a version, flag, kind or filter that we do not know.
    const std::string* newer = nullptr;

    [[nodiscard]] uint64_t end_position() const { return position + size; }
    [[nodiscard]] bool starts_stream() const {
        return kind == Kind::stream_header || kind == Kind::sound_streams;
    }
    [[nodiscard]] bool ends_stream() const {
        return kind == Kind::stream_end || kind == Kind::sound_streams;
    }
};

struct Findings {
    /// In input order.
    std::deque<Find> finds;
    /// What Find::newer points to.
    std::set<std::string> messages;
    /// False if any chunk is bad, or verifies only under another version than its stream's.
    bool chunks_sound = true;
    bool has_copies = false;
    /// The most that a chunk with a sound header holds, and at least chunk_size.
    size_t largest_chunk = chunk_size;
    /// Where the last marker or magic is, even a damaged one or one with no sound record after it.
    uint64_t last_marker = 0;
};

/// Reads the trees of single-tree streams again when they are needed, as each takes kilobytes.
class StreamTrees {
public:
    explicit StreamTrees(SeekableSource& in) : input_(in) {}

    /// Null for offset 0. Throws if there is no tree.
    std::shared_ptr<const Code> at(uint64_t offset) {
        if (offset != offset_) {
            StreamHeader header;
            if (offset != 0) {
                input_.seek(offset);
                take_stream_tree(input_, header);
            }
            tree_ = std::move(header.tree);
            offset_ = offset;
        }
        return tree_;
    }

private:
    Input input_;
    uint64_t offset_ = 0;
    std::shared_ptr<const Code> tree_;
};

/// For a chunk whose stream's header may be lost or damaged.
inline Chunk found_chunk(const ChunkHeader& header, std::shared_ptr<const Code> tree,
                         unsigned version = newest_version) {
    return {header, {.version = version, .tree = std::move(tree)}, header.position()};
}

/// Whether `step` runs through. Only faults of the format count: any other still ends salvage.
template <class Step>
bool succeeds(Step step) {
    try {
        step();
        return true;
    } catch (const Error&) {
        return false;
    }
}

} // namespace huff::detail
