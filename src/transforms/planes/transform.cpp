// Plans for arrays of records, as byte planes.
#include "kernels/kernels.hpp"
#include "transforms/planes/plane_choice.hpp"
#include "transforms/planes/strides.hpp"

namespace huff::detail {
namespace {

Plan plan_for(const Window& window, const PlaneChoice& choice, Bits cost) {
    // A sample cannot tell what the trees of short planes will take.
    const bool has_short_planes = window.bytes.size() < choice.layout.format.stride * 2 * kib;
    return {.kind = BlockKind::planes,
            .start = window.offset,
            .end = window.end(),
            .cost = cost,
            .is_rough = has_short_planes,
            .details = choice};
}

class Planes final : public Transform {
public:
    std::optional<Plan> continue_plan(Window& window, const Plan& current) override {
        if (window.bytes.size() < min_records_window_size) {
            return std::nullopt;
        }
        const auto& choice = current.as<PlaneChoice>();
        const Bits cost = price_planes(window, choice.layout);
        // Other data may cost the same in these planes, but it seldom shows the same stride. Noisy
        // numbers may show none, and are known by still gaining from the planes.
        const size_t stride = choice.layout.format.stride;
        if (window.request.stride == 0) {
            const Strides found = detect_strides(window, stride > max_narrow_stride);
            const bool is_alike =
                found.wide == stride ||
                (found.narrow == 0 ? stride <= max_narrow_stride &&
                                         cost + cost / 32 < price_unsplit(window, stride)
                                   : found.narrow % stride == 0);
            if (!is_alike) {
                return std::nullopt;
            }
        }
        return plan_for(window, choice, cost);
    }

    std::optional<Plan> plan_window(Window& window, const Plan& current,
                                    std::span<const Plan> /*rivals*/) override {
        if (window.bytes.size() < min_records_window_size) {
            return std::nullopt;
        }
        const std::optional<PlaneChoice> choice = choose_planes(
            window,
            current.kind == BlockKind::planes ? current.as<PlaneChoice>().layout : RecordLayout{});
        return choice ? std::optional(plan_for(window, *choice, choice->cost)) : std::nullopt;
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
