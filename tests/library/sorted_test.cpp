// Level::max, and its block sorting.
#include "support/catch.hpp"
#include "support/codec.hpp"
#include "support/structured.hpp"

#include "transforms/columns/cutters/cutters.hpp"

using namespace huff;
using namespace huff::test;

namespace {

/// Where the build lacks the level, this checks the refusal instead.
bool has_max_level() {
    const bool has_it = can_compress(Level::max);
    CHECK(error_of([] { pack(prose(100), {Level::max}); }) ==
          (has_it ? std::nullopt : std::optional(ErrorCode::invalid_argument)));
    return has_it;
}

/// Rows of words, in which each word is followed by one of eight others in whatever column it
/// stands.
Data table_of_phrases(std::size_t size) {
    constexpr std::size_t width = 40;
    constexpr std::size_t word_size = 3;
    constexpr std::size_t words = 100;
    const Data letters = skewed(words * word_size);
    Random random(1);
    Data data;
    for (std::size_t word = 0, field = 1; data.size() < size; ++field) {
        word = (8 * word + random.below(8)) % words;
        const Data text = slice(letters, word * word_size, word_size);
        data.insert(data.end(), text.begin(), text.end());
        data.push_back(static_cast<std::byte>(field % width == 0 ? '\n' : '\t'));
    }
    return data;
}

} // namespace

TEST_CASE("the max level sorts prose, and gains by it") {
    if (!has_max_level()) {
        return;
    }
    const Data original = prose(150'000);
    const Data packed = pack_checked(original, {Level::max});
    const Data at_best = pack(original, {Level::best});
    CHECK(bytes_of_kind(packed, "sorted") == original.size());
    CHECK(blocks_of_kind(at_best, "sorted") == 0);
    CHECK(packed.size() < at_best.size());
}

TEST_CASE("the max level is never more than 1% above level 9") {
    if (!has_max_level()) {
        return;
    }
    constexpr std::size_t size = 60'000;
    Data alternating(size);
    for (std::size_t i = 0; i < size; i += 2) {
        alternating[i] = std::byte{1};
    }
    std::size_t number = 0;
    for (const Data& original :
         {Data{}, prose(1), prose(2047), prose(2048), uniform(size), uniform(size, 2), alternating,
          Data(size), runs(size), runs(4 * size, 70'000), dna(size), samples(size, 2),
          weights(size), mixture(2 * size), table(size), json_lines(size), log_lines(size),
          fastq(size), x86_64_code(size)}) {
        CAPTURE(number++);
        CHECK(pack_checked(original, {Level::max}).size() <=
              pack(original, {Level::best}).size() * 101 / 100);
    }
}

TEST_CASE("sorted blocks hold long runs") {
    if (!has_max_level()) {
        return;
    }
    const Data original = joined({prose(60'000), Data(70'000, std::byte{'a'}), prose(60'000, 2)});
    CHECK(bytes_of_kind(pack_checked(original, {Level::max}), "sorted") == original.size());
}

TEST_CASE("a sorted block survives the trial of columns that lose to it") {
    if (!has_max_level()) {
        return;
    }
    for (const std::size_t size : {30'000U, 150'000U}) {
        const Data original = table_of_phrases(size);
        REQUIRE(detail::candidates_for(detail::as_uint8(original).first(size / 2)).any());
        CHECK(bytes_of_kind(pack_checked(original, {Level::max}), "sorted") == original.size());
    }
}
