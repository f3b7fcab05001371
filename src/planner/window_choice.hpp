// Chooses the plan for each window of a stretch, in order.
//
// The plan of the last window is priced on the new one first. If it does about as well as when it
// was chosen, the data is steady, and no fresh plans are made. Matches are the exception, since
// repeats can start anywhere in data that looks steady.
#pragma once

#include "planner/transform_set.hpp"

#include <functional>
#include <vector>

namespace huff::detail {

class WindowChoice {
public:
    /// Encodes a plan, and returns its size. Without this function, the estimates alone decide.
    using Trial = std::function<size_t(const Plan&)>;

    /// The stretch goes on to `limit`.
    WindowChoice(TransformSet& transforms, KindSet wanted, size_t limit, Trial trial)
        : transforms_(transforms), wanted_(wanted), limit_(limit), trial_(std::move(trial)) {}

    /// Where the window that begins at `start` ends.
    size_t window_end(Bytes sequence, size_t start);

    /// `current` is the plan that ends where the window starts.
    Plan choose(Window& window, const Plan& current);

private:
    void judge_steadiness(Window& window, const std::optional<Plan>& continued);
    void collect_plans(Window& window, const Plan& current);
    void drop_clear_losers(const Window& window);
    Plan& best_on_trial(const Window& window, const Plan& current);

    TransformSet& transforms_;
    KindSet wanted_;
    size_t limit_;
    Trial trial_;
    std::vector<Plan> plans_;
    Bits usual_cost_ = 0; // Of a full window, when all transforms were last compared.
    size_t steady_windows_ = 0;
};

} // namespace huff::detail
