// The heats keep the plans that may win, and spend little on the others.
#include "planner/heats.hpp"
#include "support/catch.hpp"

#include <map>

using namespace huff::detail;

namespace {

/// A plan whose size is a fixed part, and a share of its bytes.
struct Model {
    std::string_view name; ///< Empty for the way without a transform.
    size_t fixed;
    size_t per_kib;
    size_t percent_handed_on = 100;
    Signs signs = Signs::strong;
};

constexpr Model plain(size_t per_kib) {
    return {"", 0, per_kib};
}

constexpr Model log_cutter(size_t fixed, size_t per_kib, size_t percent_handed_on = 50) {
    return {"log", fixed, per_kib, percent_handed_on, Signs::weak};
}

struct Outcome {
    std::vector<std::string_view> finalists;
    size_t bytes_coded = 0;
    /// For each plan, the size of the winner above which that plan is coded too.
    std::map<std::string_view, size_t> bars;
};

Outcome race(const std::vector<Model>& models, size_t size = 1024 * kib, Care care = Care::quick) {
    std::vector<Plan> plans;
    plans.reserve(models.size());
    for (const Model& model : models) {
        plans.push_back({.kind = model.name.empty() ? BlockKind::stored : BlockKind::columns,
                         .start = 0,
                         .end = size,
                         .name = model.name,
                         .signs = model.signs});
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
        outcome.bars[plan.name] = static_cast<size_t>(plan.cost / 8);
        if (plan.cost == 0) {
            outcome.finalists.push_back(plan.name);
        }
    }
    return outcome;
}

using Names = std::vector<std::string_view>;

} // namespace

TEST_CASE("a clear winner needs only the first heat") {
    const Outcome outcome =
        race({plain(200), {"space", 0, 100, 50, Signs::weak}, log_cutter(0, 150)});
    CHECK(outcome.finalists == Names{"space"});
    CHECK(outcome.bytes_coded == 3 * (8 * kib));
}

TEST_CASE("a cutter that has found its format spares the others their heat") {
    for (const Model& model : {Model{"far ahead", 0, 140, 90}, Model{"leaves little", 0, 190, 20},
                               Model{"certain", 0, 200, 100, Signs::certain}}) {
        const Outcome outcome = race({plain(200), model, log_cutter(0, 100)});
        CHECK(outcome.finalists == Names{model.name});
        CHECK(outcome.bytes_coded == 2 * (8 * kib));
    }
    CHECK(race({plain(200), {"table", 0, 190, 90}, log_cutter(0, 100)}).finalists == Names{"log"});
}

TEST_CASE("a cutter with much to describe is given time to catch up") {
    CHECK(race({plain(80), log_cutter(600, 50, 30)}).finalists == Names{"log"});
    // One that leaves the text as it was has nothing to catch up with.
    const Outcome outcome = race({plain(80), log_cutter(0, 90, 100)});
    CHECK(outcome.finalists == Names{""});
    CHECK(outcome.bytes_coded == 2 * (8 * kib));
}

TEST_CASE("matches that lose only to the allowance are coded if the winner does worse than they") {
    for (const size_t per_kib : {81U, 84U}) {
        const Outcome outcome = race({plain(80), log_cutter(0, per_kib, 10)});
        CHECK(outcome.finalists == Names{"log"});
        CHECK(outcome.bars.at("") == 80 * kib);
    }
    CHECK(race({plain(80), log_cutter(0, 70, 10)}).bars.at("") == 2 * (80 * kib));
}

TEST_CASE("a cut that only its allowance flatters does not put out a far better one") {
    CHECK(race({plain(200), {"table", 0, 180, 30}, log_cutter(0, 130, 90)}).finalists ==
          Names{"log"});
}

TEST_CASE("on noise, columns must save enough to pay for their time") {
    CHECK(race({plain(440), {"table", 0, 420, 30}}).finalists == Names{""});
    CHECK(race({plain(480), {"table", 0, 400, 30}}).finalists == Names{"table"});
}

TEST_CASE("the exhaustive levels judge by the whole section") {
    const Outcome outcome =
        race({{"table", 0, 100}, log_cutter(0, 150)}, 40 * kib, Care::exhaustive);
    CHECK(outcome.finalists == Names{"table"});
    CHECK(outcome.bytes_coded == 2 * (40 * kib));
}

TEST_CASE("of two equal cutters, the one with the surer signs is coded") {
    CHECK(race({plain(110), {"JSON", 0, 100, 50}, {"JSON map", 0, 99, 50}}).finalists ==
          Names{"JSON"});
}

TEST_CASE("of many equal cutters, the slower levels code only three in full") {
    const Care care = GENERATE(Care::careful, Care::exhaustive);
    const Outcome outcome = race(
        {plain(300), {"a", 0, 100}, {"b", 0, 100}, {"c", 0, 100}, {"d", 0, 100}, {"e", 0, 101}},
        1024 * kib, care);
    CHECK(outcome.finalists == Names{"a", "b", "c"});
    // However badly those do, only matches get a second chance.
    CHECK(outcome.bars.at("d") > 1024 * kib);
    CHECK(outcome.bars.at("e") > 1024 * kib);
    CHECK(outcome.bars.at("") < 1024 * kib);
}

TEST_CASE("careful levels keep closer rivals, and a short section has no heats") {
    const std::vector<Model> close{plain(200), {"table", 0, 100}, log_cutter(0, 102, 100)};
    CHECK(race(close).finalists == Names{"table"});
    CHECK(race(close, 1024 * kib, Care::careful).finalists == Names{"table", "log"});
    CHECK(race(close, 20 * kib).finalists.size() == 3);
}
