// The planner finds splits, runs and planes where they pay.
#include "support/catch.hpp"
#include "support/codec.hpp"

#include "planner/levels.hpp"
#include "transforms/list.hpp"

#include <set>

using namespace huff;
using namespace huff::test;

namespace {

std::size_t percent_of_size(const Data& original, const Options& options = {}) {
    return pack(original, options).size() * 100 / original.size();
}

} // namespace

TEST_CASE("a thousand of each byte in turn takes under 1,500 bytes") {
    Data stairs;
    for (int byte = 0; byte < 256; ++byte) {
        stairs.insert(stairs.end(), 1000, static_cast<std::byte>(byte));
    }
    CHECK(pack(stairs).size() < 1500);
    CHECK(percent_of_size(stairs, {Level::fast}) > 80);
}

TEST_CASE("blocks are split where the statistics change, and only there") {
    const Data lower = skewed(40 * 1024, 1, 0);
    const Data upper = skewed(24 * 1024, 2, 128);
    const Data both = pack(joined({lower, upper}));
    CHECK(blocks_of_kind(both, "pivot") == 2);
    CHECK(both.size() <= pack(lower).size() + pack(upper).size() + 50);
    CHECK(blocks_of_kind(pack(skewed(500'000)), "pivot") == 1);
}

TEST_CASE("a tree is reused when that is cheaper") {
    const Data text = skewed(8192);
    const Data original = joined({text, uniform(8192), text});
    const Data packed = pack(original, {.level = Level::best, .matches = false});
    MemorySource in(packed);
    const Info info = survey(in);
    const Data alone = pack(text, {.level = Level::best, .matches = false});
    MemorySource alone_in(alone);
    REQUIRE(info.blocks.size() == 2);
    CHECK(info.blocks[1].blocks == 2);
    CHECK(info.blocks[1].compressed_bytes + 10 < 2 * survey(alone_in).blocks[0].compressed_bytes);
}

TEST_CASE("runs cost less than a bit per byte") {
    CHECK(percent_of_size(runs(300'000, 1000)) < 4);
}

TEST_CASE("lines of fixed width cost nothing for their line ends") {
    CHECK(pack(dna(610'000)).size() < 600'000 / 4 + 200);
}

TEST_CASE("records are found at any stride and alignment") {
    for (std::size_t lead = 0; lead < 4; ++lead) {
        CAPTURE(lead);
        const auto shifted = [lead](const Data& data) { return joined({uniform(lead), data}); };
        CHECK(percent_of_size(shifted(weights(300'000, 2))) < 67);
        CHECK(percent_of_size(shifted(weights(300'000, 3))) < 78);
        CHECK(percent_of_size(shifted(weights(300'000, 4))) < 84);
        CHECK(percent_of_size(shifted(samples(300'000, 1))) < 38);
        CHECK(percent_of_size(shifted(samples(300'000, 2))) < 38);
    }
    for (unsigned stride = 2; stride <= 16; ++stride) {
        CAPTURE(stride);
        const Data original = records(100'000, stride);
        CHECK(pack(original).size() <= pack(original, {.stride = stride}).size() * 102 / 100);
        CHECK(pack(original).size() < pack(original, {.stride = 1}).size() * 2 / 3);
    }
}

TEST_CASE("a short text in fixed columns is still found to be records") {
    std::string table;
    for (int row = 1000; row < 2000; ++row) {
        table += "id " + std::to_string(row) + ",ok\n";
    }
    const Data original = from_text(table);
    CHECK(pack(original).size() < pack(original, {.stride = 1}).size() / 2);
}

TEST_CASE("planes that save a little do not break up runs that save more") {
    // Records of 16 faintly different columns, and runs in the places that a sample passes over.
    Random random(1);
    Data original;
    while (original.size() < 256 * 1024) {
        if (original.size() % 8192 / 2560 == 2) {
            original.insert(original.end(), 64, static_cast<std::byte>(8 * random.below(8)));
        } else {
            const std::size_t usual = original.size() * 5 % 16 / 2;
            original.push_back(
                static_cast<std::byte>(8 * (random.below(2) == 0 ? usual : random.below(8))));
        }
    }
    CHECK(pack(original).size() <= pack(original, {.stride = 1}).size());
}

TEST_CASE("the stride option overrides detection") {
    CHECK(blocks_of_kind(pack(weights(50'000), {.stride = 1}), "planes") == 0);
    CHECK(blocks_of_kind(pack(weights(50'000), {Level::fast}), "planes") == 0);
    CHECK(blocks_of_kind(pack(weights(50'000), {.level = Level::fast, .stride = 4}), "planes") ==
          1);
    CHECK(blocks_of_kind(pack(skewed(50'000), {.stride = 3}), "planes") == 1);
}

TEST_CASE("noise is stored") {
    for (const Level level : all_levels) {
        CHECK(blocks_of_kind(pack(uniform(2 * mib), {level}), "stored") == 2);
    }
}

TEST_CASE("each transform in the list has a turn of its own, and a level that uses it") {
    using namespace detail;
    std::vector<BlockKind> tried(transforms_in<Scope::section>.begin(),
                                 transforms_in<Scope::section>.end());
    tried.insert(tried.end(), transforms_in<Scope::region>.begin(),
                 transforms_in<Scope::region>.end());
    std::set<std::pair<Scope, unsigned>> turns;
    for (std::size_t number = 0; number < block_kinds.size(); ++number) {
        const auto kind = static_cast<BlockKind>(number);
        const std::optional<TransformFacts>& transform = facts_of(kind).transform;
        CAPTURE(facts_of(kind).name);
        CHECK(std::ranges::count(tried, kind) == (transform ? 1 : 0));
        CHECK(effort_of(Level::max).transforms.contains(kind) == transform.has_value());
        CHECK((!transform || turns.emplace(transform->turn.scope, transform->turn.place).second));
    }
}

TEST_CASE("a higher level is expected to need no less memory") {
    std::uint64_t lower = compress_memory(Level{});
    CHECK(lower > 0);
    for (int level = 1; level <= static_cast<int>(Level::max); ++level) {
        const std::uint64_t needed = compress_memory(static_cast<Level>(level));
        CHECK(needed >= lower);
        lower = needed;
    }
    CHECK(compress_memory(Level{11}) == 0);
}
