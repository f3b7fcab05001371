// Salvage, step 1: find every record that vouches for itself, wherever it lies.
#pragma once

#include "stream/read/chunk.hpp"

#include <vector>

namespace huff::detail {

struct Find {
    enum class Kind {
        stream_header,
        good_chunk,
        bad_chunk, ///< Its header is sound, but its body is not.
        stream_end,
    };
    Kind kind;
    /// In the input. A bad chunk's end is only what its header claims.
    uint64_t start;
    uint64_t end;
    /// How far into its stream the record says it is.
    uint64_t stream_offset;
    /// Its position counts from the start of its own stream. An end is an empty chunk there.
    Chunk chunk = {};
};

/// In input order. Takes time linear in the input's size.
std::vector<Find> find_records(SeekableSource& in);

/// Whether `step` runs through. Only faults of the format count: a read error still ends salvage.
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
