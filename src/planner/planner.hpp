// Turns bytes into a sequence of blocks. A chunk is planned in four steps:
//
// 1. Sections. The call filter, block sorting and columns each look for long stretches that suit
//    them. Where the gain is in doubt, their plans race the way without them, first on samples and
//    then on the whole stretch. sections.cpp does that.
// 2. Regions. What is left is cut into regions of 64 KiB. Planes, predictions, runs and matches
//    each make a plan for a region, with an estimate of its size, and the smallest plan wins.
//    region_choice.hpp does that.
// 3. Blocks. Plans of neighbouring regions are joined where they agree, and their transform writes
//    them as one block. Bytes that no transform wins go straight to trees: see block/splitter.hpp.
// 4. Nesting. A transform's block holds sequences of its own, such as the literals between matches
//    or the digits of a column. Each goes through the same steps in the next planner down.
#pragma once

#include "planner/cutter_tally.hpp"
#include "planner/heats.hpp"
#include "planner/region_choice.hpp"

namespace huff::detail {

/// What is known of the blocks written so far. It is put back when blocks are thrown away.
struct Written {
    unsigned version = 1;   ///< The lowest that reads them.
    size_t inner_bytes = 0; ///< It counts toward inner_bytes_budget().
    CutterTally cutters;    ///< Of the blocks that lie in no other, or only in the call filter.
};

/// What the planners at all depths share.
struct PlannerCommons {
    PlainCoder coder;
    Written written;
};

/// Holds scratch memory only, so one object serves any number of sequences.
class Planner {
public:
    explicit Planner(PlannerCommons& commons) : commons_(commons) {}

    /// Writes `data` as one sequence. Each part gets those of its wanted transforms that pay.
    void write_sequence(Bytes data, std::span<const Part> parts, const Request& request,
                        ByteWriter& out);

private:
    class Output;

    void write_sections(size_t start, size_t end, KindSet wanted, const Output& output);
    void race(std::vector<Plan>& plans, KindSet others, const Output& output);
    void write_each_mebibyte(std::span<const Plan> plans, const Output& output);
    TrialResult code_sample(const Plan& sample, KindSet others, const Output& output);
    void write_regions(size_t start, size_t end, KindSet wanted, const Output& output);
    void estimate_regions(size_t start, size_t end, KindSet wanted, const Output& output);
    void write(const Plan& plan, const Output& output);
    TrialResult try_plan(const Plan& plan, const Request& request, Bytes sequence);
    TrialResult try_sequence(Bytes data, KindSet wanted, const Request& request);
    Planner& inner();

    PlannerCommons& commons_;
    TransformSet transforms_;
    RegionSample sample_;
    Buffer<> scratch_;
    Buffer<> trial_;
    size_t handed_on_ = 0; // To the next planner down, since the last trial began.
    std::unique_ptr<Planner> inner_;
};

} // namespace huff::detail
