// The reference decoder reads whatever the library writes.
#include "reference/outcome.hpp"
#include "support/catch.hpp"
#include "support/structured.hpp"

using namespace huff;
using namespace huff::test;
using reference::Features;

namespace {

void check_decodes(const Data& packed, const Data& original, Features& used) {
    const Outcome outcome = by_reference(packed, used);
    CAPTURE(original.size(), outcome.message);
    REQUIRE(outcome.valid());
    REQUIRE(same(outcome.content, original));
}

/// Two stretches that can share a tree, with one between them that needs none.
Data interrupted(std::size_t stretch) {
    return joined({uniform(stretch, 2), uniform(1024), uniform(stretch, 2)});
}

/// Records of 32 bytes, mostly zeros, whose other columns cycle with unrelated periods.
Data sparse_structs(std::size_t count) {
    const Data cycle = uniform(100);
    Data data(32 * count);
    for (std::size_t i = 0; i < count; ++i) {
        data[32 * i] = cycle[i % 53];
        data[32 * i + 8] = cycle[i % 59];
        data[32 * i + 12] = cycle[i % 61];
        data[32 * i + 20] = cycle[i % 67];
    }
    return data;
}

} // namespace

TEST_CASE("the reference decodes every level, with every block kind and filter") {
    std::vector<Data> inputs{{},
                             uniform(1),
                             uniform(3000),
                             uniform(3000, 1),
                             skewed(100),
                             skewed(70'000),
                             uniform(262'144 + 100, 4),
                             fibonacci(24),
                             runs(40'000),
                             dna(20'000),
                             samples(40'000, 2),
                             weights(40'000, 2),
                             weights(40'001),
                             records(30'000, 6),
                             prose(300),
                             prose(60'000),
                             joined({uniform(2000), uniform(2000)}),
                             picture(60'000, 200, 3),
                             sound(8000),
                             sound(40'000),
                             sound(36'000, 3, true),
                             counters(20'000),
                             records(48'000, 24),
                             sparse_structs(2000),
                             interrupted(1024),
                             interrupted(16'384)};
    for (std::uint64_t seed = 1; seed <= 12; ++seed) {
        inputs.push_back(mixture(seed * seed * 1000, seed));
    }
    Features used;
    Features without_matches;
    for (const Level level : every_level) {
        CAPTURE(level);
        for (const Data& original : inputs) {
            check_decodes(pack(original, {level}), original, used);
            check_decodes(pack(original, {.level = level, .matches = false}), original,
                          without_matches);
        }
    }
    CHECK(!without_matches.contains("matches"));
    used.merge(without_matches);
    check_met(used, {"stored-chunk", "stored", "repeat", "serial", "serial-same-tree", "pivot",
                     "pivot-same-tree", "runs", "planes", "several-slices", "gap-escape",
                     "length-escape", "no-filter", "byte-delta", "word-delta", "rotate"});
    check_met(used, {"runs-in-planes", "matches-in-planes", "runs-in-predicted"});
    check_met(used, {"matches", "overlap", "recent-0", "recent-7", "match-count-escape",
                     "match-length-escape"});
    check_met(used,
              {"predicted", "word-1", "word-2", "word-8", "distances-2", "relative", "linear"});
}

TEST_CASE("the reference decodes columns, calls and sorted blocks") {
    constexpr std::size_t size = 40'000;
    Features used;
    for (const Data& original :
         {table(size), json_lines(size), xml(size), sql_dump(size), log_lines(size), fastq(size),
          x86_64_code(size), arm64_code(size), prose(size)}) {
        for (const Level level : {Level::normal, Level::best, Level::max}) {
            CAPTURE(level);
            if (can_compress(level)) {
                check_decodes(pack(original, {level}), original, used);
            }
        }
    }
    check_met(used, {"columns", "dictionary", "decimal", "pattern", "x86-64", "arm64"});
    CHECK(used.contains("sorted") == can_compress(Level::max));
}

TEST_CASE("the reference decodes every stride") {
    Features used;
    for (unsigned stride = 1; stride <= max_stride; ++stride) {
        // The narrow strides have kernels of their own. The wide ones take turns at the cases.
        const std::vector<Data> inputs{records(8191, stride), samples(8191, (stride + 1) / 2),
                                       weights(8191), runs(8191, 3000), counters(8191)};
        for (std::size_t turn = 0; turn < all_levels.size() * inputs.size(); ++turn) {
            if (stride <= 16 || turn == stride % (all_levels.size() * inputs.size())) {
                const Level level = all_levels[turn / inputs.size()];
                const Data& original = inputs[turn % inputs.size()];
                CAPTURE(stride, level);
                check_decodes(pack(original, {.level = level, .stride = stride}), original, used);
            }
        }
    }
    check_met(used, {"no-filter", "byte-delta", "word-delta", "rotate", "wide-stride"});
}

TEST_CASE("the reference decodes sound in both byte orders") {
    Features used;
    for (const unsigned width : {2U, 3U, 4U}) {
        for (const bool big_endian : {false, true}) {
            CAPTURE(width, big_endian);
            const Data original = sound(std::size_t{3000} * width, width, big_endian);
            check_decodes(pack(original, {.level = Level::best, .stride = 2 * width}), original,
                          used);
        }
    }
    check_met(used, {"word-2", "word-3", "word-130", "word-131", "linear"});
}

TEST_CASE("the fast level and single trees write version 1, unless the stride is wide") {
    const Data original = records(20'000, 17);
    const auto check_version = [&](const Data& packed, std::string_view version) {
        Features used;
        check_decodes(packed, original, used);
        check_met(used, {version});
    };
    check_version(pack_single_tree(original), "version-1");
    check_version(pack(original, {.level = Level::fast, .stride = 16}), "version-1");
    check_version(pack(original, {.level = Level::fast, .stride = 17}), "version-2");
    check_version(pack(original), "version-2");
}

TEST_CASE("the reference decodes streams on both sides of the chunk size") {
    for (const std::size_t size : {mib - 1, mib, mib + 1, 2 * mib}) {
        const Data original = mixture(size, size);
        const char* const form = size < mib ? "short" : "indexed";
        Features blocks;
        check_decodes(pack(original), original, blocks);
        check_met(blocks, {form});
        Features single;
        check_decodes(pack_single_tree(original), original, single);
        check_met(single, {form, "single-tree", "serial-same-tree"});
    }
}

TEST_CASE("the reference decodes far copies") {
    const Data text = prose(30'000);
    Data changed = text;
    for (std::size_t at = 0; at < changed.size(); at += 100) {
        changed[at] = std::byte{'#'};
    }
    const Data original = joined({text, Data(mib - 30'000), changed, uniform(9000),
                                  Data(mib - 39'000), changed, uniform(9000)});
    Features used;
    check_decodes(pack(original), original, used);
    check_met(used, {"version-3", "far-copies", "coded-field", "source-with-copies"});
}

TEST_CASE("the reference decodes single-tree streams of few, all and very unequal bytes") {
    for (const Data& original :
         {uniform(1000, 2), skewed(1000), uniform(5000), fibonacci(26), uniform(1000, 1), Data{}}) {
        Features used;
        check_decodes(pack_single_tree(original), original, used);
    }
}

TEST_CASE("the reference decodes concatenated streams") {
    const Data first = skewed(1000);
    const Data second = runs(mib + 1);
    Features used;
    check_decodes(
        joined({pack_single_tree(first), pack({}), Data(500), pack(second), pack(first), Data(3)}),
        joined({first, second, first}), used);
    check_met(used, {"several-streams", "zero-padding", "short", "several-chunks"});
}
