// Plans for arrays of records, as byte planes.
#include "kernels/kernels.hpp"
#include "transforms/planes/plane_choice.hpp"
#include "transforms/planes/strides.hpp"

namespace huff::detail {
namespace {

Plan plan_for(const Region& region, const PlaneChoice& choice, Bits cost) {
    // A sample cannot tell what the trees of short planes will take.
    const bool has_short_planes = region.bytes.size() < choice.layout.format.stride * 2 * kib;
    return {.kind = BlockKind::planes,
            .start = region.offset,
            .end = region.end(),
            .cost = cost,
            .is_rough = has_short_planes,
            .details = choice};
}

class Planes final : public Transform {
public:
    std::optional<Plan> continue_plan(Region& region, const Plan& current) override {
        if (region.bytes.size() < min_records_region_size) {
            return std::nullopt;
        }
        const auto& choice = current.as<PlaneChoice>();
        const Bits cost = price_planes(region, choice.layout);
        // Other data may cost the same in these planes, but it seldom shows the same stride. Noisy
        // numbers may show none, and are known by still gaining from the planes.
        const size_t stride = choice.layout.format.stride;
        if (region.request.stride == 0) {
            const Strides found = detect_strides(region, stride > max_narrow_stride);
            const bool is_alike =
                found.wide == stride ||
                (found.narrow == 0 ? stride <= max_narrow_stride &&
                                         cost + cost / 32 < price_unsplit(region, stride)
                                   : found.narrow % stride == 0);
            if (!is_alike) {
                return std::nullopt;
            }
        }
        return plan_for(region, choice, cost);
    }

    std::optional<Plan> plan_region(Region& region, const Plan& current,
                                    std::span<const Plan> /*rivals*/) override {
        if (region.bytes.size() < min_records_region_size) {
            return std::nullopt;
        }
        const std::optional<PlaneChoice> choice = choose_planes(
            region,
            current.kind == BlockKind::planes ? current.as<PlaneChoice>().layout : RecordLayout{});
        return choice ? std::optional(plan_for(region, *choice, choice->cost)) : std::nullopt;
    }

    bool join(Plan& current, const Plan& next) override {
        const RecordLayout& layout = current.as<PlaneChoice>().layout;
        return layout == next.as<PlaneChoice>().layout &&
               current.end - current.start < usual_block_size(layout.format.stride);
    }

    void write(const Plan& plan, const BlockOutput& output) override {
        const auto& choice = plan.as<PlaneChoice>();
        const PlaneFormat& format = choice.layout.format;
        // In an array of structs with low entropy, many planes count up or cycle, which only
        // matches can follow.
        const bool is_table = format.stride > sizeof(uint64_t) && choice.is_low_entropy;
        const KindSet inside =
            is_table ? KindSet{BlockKind::runs, BlockKind::matches} : KindSet{BlockKind::runs};
        write_whole_records(plan, choice.layout.phase, format.stride, output,
                            [&](Bytes records) { write_planes(format, records, inside, output); });
    }
};

} // namespace

std::unique_ptr<Transform> make_planes() {
    return std::make_unique<Planes>();
}

} // namespace huff::detail
