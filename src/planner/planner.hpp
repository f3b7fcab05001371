// Turns bytes into a sequence of blocks. A chunk is planned in four steps:
//
// 1. Sections. The call filter, block sorting and columns each look for long stretches that suit
//    them. Where the gain is in doubt, the stretch is coded both with and without the transform,
//    and the smaller result stays. sections.cpp does that.
// 2. Windows. What is left is cut into windows of 64 KiB. Planes, predictions, runs and matches
//    each make a plan for a window, with an estimate of its size, and the smallest plan wins.
//    window_choice.hpp does that.
// 3. Blocks. Plans of neighbouring windows are joined where they agree, and their transform writes
//    them as one block. Bytes that no transform wins go straight to trees: see block/splitter.hpp.
// 4. Nesting. A transform's block holds sequences of its own, such as the literals between matches
//    or the digits of a column. Each goes through the same steps in the next planner down.
#pragma once

#include "planner/window_choice.hpp"

namespace huff::detail {

/// What the planners at all depths share.
struct PlannerCommons {
    PlainCoder coder;

    /// What the blocks written so far ask of a decoder.
    struct Demands {
        unsigned version = 1;
        size_t inner_bytes = 0; ///< It counts toward inner_bytes_budget().
    } demands;
    /// Every kind that has been written, if only on trial, and so has taken scratch memory.
    KindSet kinds_written;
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

    /// What a short piece of a section takes by itself.
    struct PieceCosts {
        Bits without = 0;              ///< With matches in place of the section's transform.
        std::optional<Bits> with = {}; ///< With that transform, unless a piece cannot tell.
    };

    void write_sections(size_t start, size_t end, KindSet wanted, const Output& output);
    void write_if_smaller(const Plan& section, KindSet others, const Output& output);
    std::optional<PieceCosts> try_on_piece(const Plan& section, KindSet others,
                                           const Output& output);
    bool beats_estimates(const Plan& section, Bits cost, const std::optional<PieceCosts>& piece,
                         KindSet others, const Output& output);
    Bits estimate_windows(Bytes data, size_t count, size_t size, KindSet wanted,
                          const Request& request);
    void write_windows(size_t start, size_t end, KindSet wanted, const Output& output);
    void write(const Plan& plan, const Output& output);
    size_t size_on_trial(const Plan& plan, const Request& request, Bytes sequence);
    Planner& inner();

    PlannerCommons& commons_;
    TransformSet transforms_;
    WindowSample sample_;
    Buffer<> scratch_;
    Buffer<> trial_;
    std::unique_ptr<Planner> inner_;
};

} // namespace huff::detail
