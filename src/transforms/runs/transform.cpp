// Plans for data with runs of one byte.
#include "transforms/runs/format.hpp"
#include "transforms/runs/run_choice.hpp"

#include <vector>

namespace huff::detail {
namespace {

/// Neighbouring regions share one block, whatever their rules.
struct RunsPlan {
    struct Stretch {
        size_t size;
        RunRule rule;
    };
    std::vector<Stretch> stretches;
    Bits cost_ratio; ///< Of the last rule, as price_runs() takes it.
};

std::optional<Plan> plan_for(Region& region, const std::optional<RunChoice>& choice) {
    if (!choice) {
        return std::nullopt;
    }
    const Bits cost_ratio =
        (choice->cost << cost_ratio_bits) / std::max<Bits>(region.plain_cost(), 1);
    return Plan{.kind = BlockKind::runs,
                .start = region.offset,
                .end = region.end(),
                .cost = choice->cost,
                .details = RunsPlan{{{region.bytes.size(), choice->rule}}, cost_ratio}};
}

class Runs final : public Transform {
public:
    std::optional<Plan> continue_plan(Region& region, const Plan& current) override {
        const auto& runs = current.as<RunsPlan>();
        return plan_for(region,
                        price_runs(region, runs.stretches.back().rule, runs.cost_ratio, repeats_));
    }

    std::optional<Plan> plan_region(Region& region, const Plan& /*current*/,
                                    std::span<const Plan> /*rivals*/) override {
        return plan_for(region, choose_runs(region, repeats_));
    }

    bool join(Plan& current, const Plan& next) override {
        // A larger block would only take more memory.
        if (next.end - current.start > usual_sequence_size) {
            return false;
        }
        current.as<RunsPlan>().stretches.push_back(next.as<RunsPlan>().stretches[0]);
        current.as<RunsPlan>().cost_ratio = next.as<RunsPlan>().cost_ratio;
        return true;
    }

    void write(const Plan& plan, const BlockOutput& output) override {
        const Bytes data = output.bytes_of(plan);
        RunExtractor extractor(data, output.scratch);
        size_t offset = 0;
        bool has_crlf = false;
        for (const auto& [size, rule] : plan.as<RunsPlan>().stretches) {
            RunFinder(data.subspan(offset, size), repeats_)
                .for_each(rule, [&](size_t start, size_t length) {
                    extractor.add_run(offset + start, length);
                });
            has_crlf = has_crlf || rule.kind == RunRule::Kind::crlf_line_ends;
            offset += size;
        }
        // Line ends of two bytes make the gaps and values alternate, which only matches can shrink.
        extractor.write(output, has_crlf ? KindSet{BlockKind::matches} : KindSet{});
    }

private:
    Buffer<> repeats_;
};

} // namespace

std::unique_ptr<Transform> make_runs() {
    return std::make_unique<Runs>();
}

} // namespace huff::detail
