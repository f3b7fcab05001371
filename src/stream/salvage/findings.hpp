// The headers and trailers that salvage finds in its input, which each of its steps hands on to the
// next.
#pragma once

#include "stream/read/chunk.hpp"

#include <deque>
#include <set>
#include <string>

namespace huff::detail {

/// A stream's header, a chunk or a stream's end. It is kept small, since a damaged input can have
/// one for every few bytes.
struct Finding {
    enum class Kind : uint8_t {
        stream_header,
        good_chunk, ///< Its own bytes verify. The chunks that it copies from may still be lost.
        bad_chunk,  ///< Its header is valid, but its body does not verify or was not checked.
        trailer,
        intact_streams, ///< One or more whole short streams, all undamaged.
    };
    Kind kind;
    bool marked = false;       ///< Whether a chunk has the header of an indexed stream.
    bool flushed = false;      ///< Whether a flush ended the stream, so that another must follow.
    uint32_t size = 0;         ///< The number of original bytes in a chunk.
    uint32_t own_checksum = 0; ///< The checksum by which later chunks cite a good chunk.
    /// Offsets in the input. A bad chunk's end is only what its header claims.
    uint64_t start;
    uint64_t end;
    /// The distance from the start of its stream, as the finding itself states it.
    uint64_t stream_offset = 0;
    /// Where a chunk belongs in its stream's original bytes. For a stream's end and for intact
    /// streams, this is the number of original bytes.
    uint64_t position = 0;
    /// The offset in the input of a single-tree stream's tree, or 0 if a chunk needs none.
    uint64_t tree_offset = 0;
    /// The error's message, if the finding has a version, flag, kind or filter that we do not know.
    const std::string* newer_format = nullptr;

    [[nodiscard]] uint64_t end_position() const { return position + size; }
    [[nodiscard]] bool starts_stream() const {
        return kind == Kind::stream_header || kind == Kind::intact_streams;
    }
    [[nodiscard]] bool ends_stream() const {
        return kind == Kind::trailer || kind == Kind::intact_streams;
    }
};

inline Finding found_trailer(uint64_t start, uint64_t end, uint64_t stream_offset, uint64_t total,
                             bool flushed = false) {
    return {.kind = Finding::Kind::trailer,
            .flushed = flushed,
            .start = start,
            .end = end,
            .stream_offset = stream_offset,
            .position = total};
}

struct Findings {
    /// In input order.
    std::deque<Finding> list;
    /// The strings that Finding::newer_format points to.
    std::set<std::string> messages;
    /// False if any chunk is bad, or verifies only under another version than its stream states.
    bool chunks_intact = true;
    bool has_copies = false;
    /// The largest size in any valid chunk header, and at least chunk_size.
    size_t largest_chunk = chunk_size;
    /// Where the last marker or magic is, even a damaged one or one with no valid header or trailer
    /// after it.
    uint64_t last_marker = 0;
};

/// Reads a single-tree stream's tree from the input whenever it is needed. Keeping all trees would
/// take kilobytes for each stream.
class StreamTrees {
public:
    explicit StreamTrees(SeekableSource& in) : input_(in) {}

    /// Null for offset 0. Throws if there is no tree at any other offset.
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

/// Describes a chunk for decoding without its stream's header, which may be lost or damaged.
inline Chunk found_chunk(const ChunkHeader& header, std::shared_ptr<const Code> tree,
                         unsigned version = newest_version) {
    return {header, {.version = version, .tree = std::move(tree)}, header.position()};
}

/// Returns false if `step` throws an Error, which means that the data is bad. Any other exception
/// passes through, and ends the salvage.
template <class Step>
bool succeeds(Step step) {
    try {
        step();
        return true;
    } catch (const Error&) {
        return false;
    }
}

/// Like succeeds(), but also sets `finding.newer_format` if the Error is that of a newer format.
template <class Step>
bool succeeds_for(Finding& finding, Findings& findings, Step step) {
    finding.newer_format = nullptr;
    try {
        step();
        return true;
    } catch (const Error& error) {
        if (error.code() == ErrorCode::newer_format) {
            finding.newer_format = &*findings.messages.insert(error.what()).first;
        }
        return false;
    }
}

} // namespace huff::detail
