// What the planner asks of a transform: a way to rearrange bytes into sequences that trees code
// better. planner/planner.hpp says how the answers are used.
#pragma once

#include "block/sequence_writer.hpp"
#include "transforms/list.hpp"
#include "transforms/region.hpp"

#include <any>
#include <optional>
#include <vector>

namespace huff::detail {

/// How much the look of the data says for a plan.
enum class Signs : uint8_t {
    weak,    ///< The plan suits many kinds of data, and is seldom the best for any.
    strong,  ///< The data looks like the format that the plan is for.
    certain, ///< No other data looks like that.
};

/// One way to code a stretch of a sequence. Making a plan writes nothing, so plans can be
/// compared, kept and thrown away freely.
struct Plan {
    BlockKind kind; ///< BlockKind::stored stands for plain blocks of whichever kind is smallest.
    size_t start;
    size_t end;
    Bits cost = 0; ///< An estimate of the coded size.
    /// Whether the estimate is so rough that only a trial encoding can settle a close comparison.
    /// A plan for a section is then raced, and otherwise written as it is.
    bool is_rough = false;
    std::string_view name = {}; ///< Of the cutter, in a plan for columns.
    Signs signs = Signs::strong;
    /// The transform's parameters, in a type of its own.
    std::any details = {};

    [[nodiscard]] bool is_plain() const { return kind == BlockKind::stored; }

    template <class Details>
    [[nodiscard]] const Details& as() const {
        return std::any_cast<const Details&>(details);
    }
    template <class Details>
    [[nodiscard]] Details& as() {
        return std::any_cast<Details&>(details);
    }
};

/// A stretch of a sequence inside a block, which gets trees of its own.
struct Part {
    size_t size;
    KindSet wanted; ///< The transforms that are worth trying on it.
};

/// Where a transform writes a plan.
class BlockOutput {
public:
    const Request& request;
    const Bytes sequence; ///< All the bytes that the plan's sequence stands for.
    SequenceWriter& to;   ///< The writer of that sequence.
    Buffer<>& scratch;    ///< No block inside this one uses it.

    [[nodiscard]] Bytes bytes_of(const Plan& plan) const {
        return sequence.subspan(plan.start, plan.end - plan.start);
    }

    /// Plans and writes one of the block's own sequences, whose parts add up to `data`.
    virtual void write_sequence(Bytes data, std::span<const Part> parts, ByteWriter& out) const = 0;

    void write_sequence(Bytes data, KindSet wanted, ByteWriter& out) const {
        const Part whole{data.size(), wanted};
        write_sequence(data, {&whole, 1}, out);
    }

protected:
    BlockOutput(const Request& asked, Bytes all, SequenceWriter& writer, Buffer<>& memory)
        : request(asked), sequence(all), to(writer), scratch(memory) {}
    ~BlockOutput() = default;
};

/// A transform plans either whole sections or single regions, and overrides only the functions for
/// that. It may keep an index of the sequence, such as a hash table. But its choices belong in its
/// plans, because the planner may drop any of them.
class Transform {
public:
    virtual ~Transform() = default;

    /// Called before anything is planned in a new sequence.
    virtual void start_sequence() {}

    /// Rival plans for the first stretch between `start` and `end` that suits this transform. All
    /// cover the whole stretch.
    virtual std::vector<Plan> plan_section(Bytes /*sequence*/, size_t /*start*/, size_t /*end*/) {
        return {};
    }

    /// Where the region from `start` should end, if the data changes sharply before `end`.
    virtual size_t region_end(Bytes /*sequence*/, size_t /*start*/, size_t end) { return end; }

    /// What the parameters of `current`, a plan of this transform that ends where the region
    /// starts, would cost there. This is much quicker than choosing them afresh.
    virtual std::optional<Plan> continue_plan(Region& /*region*/, const Plan& /*current*/) {
        return std::nullopt;
    }

    /// A fresh plan, if one may beat the `rivals` that are already made for this region. It
    /// replaces the result of continue_plan(), which is among them.
    virtual std::optional<Plan> plan_region(Region& /*region*/, const Plan& /*current*/,
                                            std::span<const Plan> /*rivals*/) {
        return std::nullopt;
    }

    /// Adds the details of `next` to those of `current`, if one block can and should hold both.
    virtual bool join(Plan& /*current*/, const Plan& /*next*/) { return false; }

    virtual void write(const Plan& plan, const BlockOutput& output) = 0;
};

} // namespace huff::detail
