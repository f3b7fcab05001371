// Which format the options give, and which options contradict each other.
#include "support/catch.hpp"
#include "support/codec.hpp"

using namespace huff;
using namespace huff::test;

namespace {

/// The decoder refuses whatever a stream's version does not have, so this checks that too.
unsigned version_written(const Data& original, const Options& options) {
    const Data packed = pack(original, options);
    REQUIRE(same(unpack(packed, original.size()), original));
    return std::to_integer<unsigned>(packed[4]) >> 4;
}

} // namespace

TEST_CASE("only the default level and those above it write format 3, and only if they may") {
    const Data text = prose(20'000);
    const Data original = joined({text, sound(20'000), Data(mib), text});
    CHECK(version_written(original, {}) == 3);
    CHECK(version_written(original, {.window = 0}) == 3);
    CHECK(version_written(original, {.format = 3}) == 3);
    CHECK(version_written(original, {.format = 2}) == 2);
    CHECK(version_written(original, {.format = 1}) == 1);
    CHECK(version_written(original, {.matches = false}) == 2);
    CHECK(version_written(original, {Level{2}}) == 2);
    CHECK(version_written(original, {.level = Level::fast, .format = 3}) == 1);
}

TEST_CASE("a short stream that uses nothing new keeps the older version") {
    for (const Data& original : {Data{}, uniform(500), skewed(500)}) {
        CHECK(version_written(original, {}) == 2);
        CHECK(version_written(original, {Level::fast}) == 1);
        CHECK(version_written(original, {.format = 1}) == 1);
    }
}

TEST_CASE("options that contradict each other are refused") {
    for (const Options& options :
         {Options{.format = newest_format + 1}, Options{.window = max_window + 1},
          Options{.stride = 17, .format = 1}, Options{.level = Level::max, .format = 2},
          Options{.level = Level::max, .matches = false}}) {
        CHECK(error_of([&] { pack(skewed(10), options); }) == ErrorCode::invalid_argument);
    }
}
