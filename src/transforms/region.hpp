// Regions, for each of which the planner chooses afresh, and the samples that stand for them.
#pragma once

#include "block/cost.hpp"
#include "block/effort.hpp"
#include "transforms/list.hpp"

#include <optional>

namespace huff::detail {

/// How a sequence is to be planned.
struct Request {
    const Effort& effort;
    KindSet allowed;        ///< The transforms that may stand in it, at any depth.
    unsigned stride;        ///< As in Options.
    unsigned item_size = 0; ///< As in Options.
    unsigned depth = 0;     ///< How many blocks it lies inside.
    /// The kind of the innermost of those. The call filter does not count, as it leaves the data
    /// much as it was.
    std::optional<BlockKind> parent = {};
    /// If so, only the size of the output matters, and an estimate will do for each region.
    bool wants_estimate = false;

    /// For the sequences of a block of that kind.
    [[nodiscard]] Request inside(BlockKind kind) const {
        Request inner = *this;
        ++inner.depth;
        // Only columns gain by standing inside themselves, and sorting leaves nothing to find.
        // Columns do so only once, as each depth multiplies the time by the number of cutters.
        inner.allowed.set(kind, kind == BlockKind::columns && parent != BlockKind::columns);
        if (inner.depth == max_nesting || kind == BlockKind::sorted) {
            inner.allowed = {};
        }
        if (kind != BlockKind::calls) {
            inner.stride = inner.item_size = 0;
            inner.parent = kind;
        }
        return inner;
    }

    [[nodiscard]] Request with(const Effort& other) const {
        return {other, allowed, stride, item_size, depth, parent, wants_estimate};
    }
};

/// Long enough to pay for the choice and for a set of trees, yet a small part of a chunk.
inline constexpr size_t region_size = 64 * kib;
/// A short tail joins the last region, as it would make a poor sample.
inline constexpr size_t max_region_size = region_size * 5 / 4;

/// Counting this much takes about a twentieth of the time that coding a region does.
inline constexpr size_t region_sample_size = 4 * kib;

/// Where the pieces of a sample lie: one in each of some equal parts of the data, at a place that
/// follows no period, so that no pattern in the data can hide from it.
struct SamplePieces {
    /// Pieces start and end at multiples of `unit`. A sample that would cover most of the data
    /// is one piece that covers all of it.
    SamplePieces(size_t data_size, size_t wanted_size, size_t unit, size_t seed);

    [[nodiscard]] size_t start(size_t piece) const;

    size_t count;
    size_t size; ///< Of each.

private:
    size_t unit_;
    size_t part_units_;
    size_t seed_;
};

/// Room for the usual sample of a region.
struct RegionSample {
    Histogram counts;
    std::array<uint8_t, region_sample_size> bytes;
};

/// A region, and what several transforms want to know of it.
class Region {
public:
    Region(const Request& asked, Bytes all, size_t start, size_t end, RegionSample& space)
        : request(asked), sequence(all), offset(start), bytes(all.subspan(start, end - start)),
          space_(space) {}

    [[nodiscard]] size_t end() const { return offset + bytes.size(); }

    /// Samples whole records of `stride` bytes. The result lies in `space`, or in the region itself
    /// if the sample is one piece.
    [[nodiscard]] Bytes take_sample(size_t stride, MutableBytes space) const;

    /// The usual sample, of single bytes, and its counts.
    Bytes sample();
    const Histogram& sample_counts();

    /// What plain blocks would take.
    Bits plain_cost();

    /// Scales the cost of a sample up to the region.
    [[nodiscard]] Bits scaled(Bits cost, size_t sampled_size) const {
        return cost * std::ssize(bytes) / static_cast<Bits>(sampled_size);
    }

    /// Whether a byte takes under two bits at this cost. Runs and repeats then matter as much as
    /// counts do, and a sample's counts say little.
    [[nodiscard]] bool is_low_entropy(Bits cost) const { return cost < 2 * std::ssize(bytes); }

    const Request& request;
    const Bytes sequence;
    const size_t offset;
    const Bytes bytes;
    /// How closely records are looked for: as the level says, unless the planner asks for more.
    const RecordSearch* records = &request.effort.records;
    /// Whether the plan of the region before costs clearly more, or less, in this one.
    bool has_changed = true;
    /// Whether that plan costs about the same, and was compared with all others a short while ago.
    bool is_steady = false;

private:
    Bytes sample_;
    std::optional<Bits> plain_cost_;
    RegionSample& space_;
};

} // namespace huff::detail
