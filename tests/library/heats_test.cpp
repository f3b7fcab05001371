// The heats keep the plans that may win, and spend little on the others.
#include "planner/heats.hpp"
#include "support/catch.hpp"

using namespace huff::detail;

namespace {

/// A plan whose size is a fixed part, and a share of its bytes.
struct Model {
    std::string_view name; ///< Empty for the way without a transform.
    size_t fixed;
    size_t per_kib;
    size_t percent_handed_on = 100;
};

struct Outcome {
    std::vector<std::string_view> finalists;
    size_t bytes_coded = 0;
};

Outcome race(const std::vector<Model>& models, size_t size = 1024 * kib, Care care = Care::quick) {
    std::vector<Plan> plans;
    plans.reserve(models.size());
    for (const Model& model : models) {
        plans.push_back({.kind = model.name.empty() ? BlockKind::stored : BlockKind::columns,
                         .start = 0,
                         .end = size,
                         .name = model.name});
    }
    Outcome outcome;
    run_heats(plans, care, [&](const Plan& sample) {
        const Model& model = *std::ranges::find(models, sample.name, &Model::name);
        const size_t bytes = sample.end - sample.start;
        outcome.bytes_coded += bytes;
        return TrialResult{model.fixed + model.per_kib * bytes / kib,
                           bytes * model.percent_handed_on / 100};
    });
    for (const Model& model : models) {
        CHECK(std::ranges::count(plans, model.name, &Plan::name) == 1);
    }
    for (const Plan& plan : plans) {
        if (plan.cost == 0) {
            outcome.finalists.push_back(plan.name);
        }
    }
    return outcome;
}

using Names = std::vector<std::string_view>;

} // namespace

TEST_CASE("a clear winner needs only the first heat") {
    const Outcome outcome = race({{"table", 0, 100}, {"log", 0, 150}, {"", 0, 200}});
    CHECK(outcome.finalists == Names{"table"});
    CHECK(outcome.bytes_coded == 3 * (16 * kib));
}

TEST_CASE("a cutter with much to describe is given time to catch up") {
    CHECK(race({{"log", 1200, 50, 30}, {"", 100, 80}}).finalists == Names{"log"});
    // One that leaves the text as it was has nothing to catch up with.
    const Outcome outcome = race({{"log", 0, 90}, {"", 0, 80}});
    CHECK(outcome.finalists == Names{""});
    CHECK(outcome.bytes_coded == 2 * (16 * kib));
}

TEST_CASE("matches are never dropped while they lead") {
    CHECK(race({{"log", 0, 84, 10}, {"", 0, 80}}).finalists == Names{"", "log"});
}

TEST_CASE("matches stay while they are close behind") {
    CHECK(race({{"log", 0, 80}, {"", 0, 84}}, 128 * kib).finalists == Names{"log", ""});
}

TEST_CASE("the exhaustive levels judge by the whole section") {
    const Outcome outcome = race({{"table", 0, 100}, {"log", 0, 150}}, 40 * kib, Care::exhaustive);
    CHECK(outcome.finalists == Names{"table"});
    CHECK(outcome.bytes_coded == 2 * (40 * kib));
}

TEST_CASE("of two equal cutters, the one with the surer signs is coded") {
    CHECK(race({{"JSON", 0, 100}, {"JSON map", 0, 100}, {"", 0, 200}}).finalists == Names{"JSON"});
}

TEST_CASE("careful levels keep closer rivals, and a short section has no heats") {
    const std::vector<Model> close{{"table", 0, 100}, {"log", 0, 102}, {"", 0, 200}};
    CHECK(race(close).finalists == Names{"table"});
    CHECK(race(close, 1024 * kib, Care::careful).finalists == Names{"table", "log"});
    CHECK(race(close, 40 * kib).finalists.size() == 3);
}
