// Chooses the plan for each region of a stretch, in order.
//
// The plan of the last region is priced on the new one first. If it does about as well as when it
// was chosen, the data is steady, and no fresh plans are made. Matches are the exception, since
// repeats can start anywhere in data that looks steady.
#pragma once

#include "planner/transform_set.hpp"

#include <functional>
#include <vector>

namespace huff::detail {

class RegionChoice {
public:
    /// Encodes a plan, and returns its size. Without this function, the estimates alone decide.
    using Trial = std::function<size_t(const Plan&)>;

    /// The stretch goes on to `limit`.
    RegionChoice(TransformSet& transforms, KindSet wanted, size_t limit, Trial trial)
        : transforms_(transforms), wanted_(wanted), limit_(limit), trial_(std::move(trial)) {}

    /// The region of `sequence` that begins at `start`.
    Region region_at(const Request& request, Bytes sequence, size_t start, RegionSample& space);

    /// `current` is the plan that ends where the region starts.
    Plan choose(Region& region, const Plan& current);

private:
    void judge_steadiness(Region& region, const std::optional<Plan>& continued);
    void collect_plans(Region& region, const Plan& current);
    void drop_clear_losers(const Region& region);
    Plan& best_on_trial(const Region& region, const Plan& current);

    TransformSet& transforms_;
    KindSet wanted_;
    size_t limit_;
    Trial trial_;
    std::vector<Plan> plans_;
    Bits usual_cost_ = 0; // Of a full region, when all transforms were last compared.
    size_t steady_regions_ = 0;
};

} // namespace huff::detail
