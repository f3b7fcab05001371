// Tells good chunks from bad ones by decoding them, and bounds the time that this takes.
#pragma once

#include "stream/read/chunk_assembler.hpp"
#include "stream/salvage/findings.hpp"

namespace huff::detail {

/// Data can hold any number of things that look like headers, and checking each may mean decoding
/// megabytes. To keep the time linear, a candidate that no neighbouring finding confirms is checked
/// only within this budget, which grows with the offset in the input.
class WorkBudget {
public:
    /// Returns whether checking this many bytes at `offset` still fits, and if so, deducts them.
    bool try_spend(size_t bytes, uint64_t offset);

private:
    uint64_t spent_ = 0;
};

class ChunkChecker {
public:
    /// `input` reads from `in`. All arguments must outlive the checker.
    ChunkChecker(SeekableSource& in, Input& input, WorkBudget& budget, Findings& findings)
        : input_(input), input_size_(in.size()), trees_(in), assembler_(input), budget_(budget),
          findings_(findings) {}

    /// Decodes the body at the input's position, and returns `chunk` filled in as a good or a bad
    /// one. A chunk is `confirmed` if the next finding starts just where its header says it ends.
    Finding check_body(Finding chunk, const ChunkHeader& header, bool confirmed);

    /// The format version under which chunks are decoded. check_body() raises it if a chunk
    /// verifies only under the newest one.
    [[nodiscard]] unsigned version() const { return version_; }
    void set_version(unsigned version) { version_ = version; }

private:
    Input& input_;
    uint64_t input_size_;
    StreamTrees trees_;
    ChunkAssembler assembler_;
    WorkBudget& budget_;
    Findings& findings_;
    unsigned version_ = newest_version;
};

} // namespace huff::detail
