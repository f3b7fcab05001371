// Turns the chunks of one stream into their headers and bodies.
#pragma once

#include "planner/cutter_tally.hpp"
#include "stream/far/finder.hpp"
#include "stream/workspace.hpp"
#include "stream/write/settings.hpp"

namespace huff::detail {

struct CodedChunk {
    /// All but its offset is filled in.
    ChunkHeader header;
    /// The original bytes themselves, if coding does not pay.
    Bytes body;
    /// The oldest format that has its blocks.
    unsigned version = 1;
    CutterTally cutters = {};
};

class ChunkEncoder {
public:
    /// Up to `jobs` chunks may be under way at once.
    ChunkEncoder(StreamSettings settings, Workspace& workspace, size_t jobs);

    [[nodiscard]] const StreamSettings& settings() const { return settings_; }

    /// See FarFinder::remember(). The stream must have a window.
    void remember(Citation name, Bytes own) { finder_->remember(name, own); }

    /// Every chunk must come here or to abandon(), and none may begin before an earlier one has a
    /// thread. A coded body goes to the front of `space`, which has at least the chunk's size.
    CodedChunk encode(const OriginalChunk& chunk, FarFinder::ChunkState& far, size_t worker,
                      MutableBytes space);

    /// For a chunk that has failed.
    void abandon(uint64_t number);

private:
    StreamSettings settings_;
    Workspace& workspace_;
    std::optional<FarFinder> finder_;
};

} // namespace huff::detail
