// The planner's BlockOutput, which hands the sequences inside a block to the next planner down.
#pragma once

#include "planner/planner.hpp"

namespace huff::detail {

class Planner::Output final : public BlockOutput {
public:
    Output(Planner& planner, const Request& asked, Bytes all, SequenceWriter& writer,
           BlockKind kind = BlockKind::stored)
        : BlockOutput(asked, all, writer, planner.scratch_), planner_(planner), kind_(kind) {}

    using BlockOutput::write_sequence;

    void write_sequence(Bytes data, std::span<const Part> parts, ByteWriter& out) const override {
        planner_.handed_on_ += data.size();
        planner_.commons_.written.inner_bytes += data.size();
        // The call filter takes a whole chunk, so this planner has nothing else to do. Using it
        // again spares a second set of scratch memory for the same kinds of data.
        assert(kind_ != BlockKind::calls || data.size() == sequence.size());
        Planner& next = kind_ == BlockKind::calls ? planner_ : planner_.inner();
        next.write_sequence(data, parts, request.inside(kind_), out);
    }

private:
    Planner& planner_;
    BlockKind kind_; // Of the block that is being written.
};

} // namespace huff::detail
