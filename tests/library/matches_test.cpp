// Matches are found where they pay, and their blocks are copied exactly by every kernel set.
#include "support/catch.hpp"
#include "support/codec.hpp"
#include "support/kernel_scope.hpp"

#include "transforms/decoder.hpp"
#include "transforms/matches/format.hpp"

#include <utility>

using namespace huff;
using namespace huff::test;
using detail::Match;
using detail::ScratchVector;

namespace {

/// The content of a matches block for all of `data`, with its sequences written as they are.
std::vector<std::uint8_t> content_for(const std::vector<std::uint8_t>& data,
                                      const ScratchVector<Match>& matches) {
    std::vector<std::uint8_t> content(data.size() + 8 * matches.size() + 100);
    detail::ByteWriter out(content);
    detail::Buffer<> scratch;
    detail::write_matches(data, 0, matches, scratch, out,
                          [&out](detail::MatchPart, detail::Bytes part) { out.bytes(part); });
    REQUIRE(!out.overflowed());
    return {out.written().begin(), out.written().end()};
}

std::vector<std::uint8_t> expanded(const std::vector<std::uint8_t>& content, std::size_t size) {
    std::vector<std::uint8_t> data(size);
    detail::ByteReader in(content);
    detail::DecodeScratch scratch;
    detail::Buffer<> work;
    detail::read_matches(
        {in, data, 0, detail::newest_version, scratch, work, [&in](detail::MutableBytes part) {
             detail::copy_bytes(in.take(part.size()), part.data());
         }});
    REQUIRE(in.rest().empty());
    return data;
}

/// Makes noise of `size` bytes that has these matches, and takes it through every kernel set.
void check_matches(std::size_t size, const ScratchVector<Match>& matches) {
    const Data noise = uniform(size);
    std::vector<std::uint8_t> data(detail::as_uint8(noise).begin(), detail::as_uint8(noise).end());
    for (const Match& match : matches) {
        for (std::size_t i = match.start; i < match.end(); ++i) {
            data[i] = data[i - match.offset];
        }
    }
    const auto expected = content_for(data, matches);
    for (const detail::Kernels& set : detail::usable_kernels()) {
        const KernelScope scope(set);
        REQUIRE((content_for(data, matches) == expected && expanded(expected, size) == data));
    }
}

Data repeated(const Data& unit, std::size_t size) {
    return slice(copies_of(unit, size / unit.size() + 1), 0, size);
}

} // namespace

TEST_CASE("overlapping matches at the very start and end are copied at every small offset") {
    for (std::uint32_t offset = 1; offset <= 70; ++offset) {
        for (const std::uint32_t length :
             {2U, 15U, 16U, 17U, 32U, 33U, 64U, 65U, 254U, 255U, 700U}) {
            CAPTURE(offset, length);
            check_matches(offset + length, {{offset, length, offset}});
            check_matches(2 * (offset + length) + 150,
                          {{offset, length, offset}, {2 * offset + length + 150, length, offset}});
        }
    }
}

TEST_CASE("random matches survive every mix of recent offsets, long counts and escapes") {
    Random random(1);
    for (unsigned round = 0; round < 60; ++round) {
        CAPTURE(round);
        const std::size_t longest = std::size_t{4} << round % 8;
        const auto alignment = std::uint32_t{1} << round % 4;
        ScratchVector<Match> matches;
        std::uint32_t end = 8;
        for (std::size_t count = 1 + random.below(2500); count > 0 && end < 400'000; --count) {
            const auto start =
                static_cast<std::uint32_t>(end + random.below(random.below(9) == 0 ? longest : 4));
            const auto fresh =
                static_cast<std::uint32_t>(1 + random.below(start / alignment)) * alignment;
            const std::size_t age = random.below(20);
            const std::uint32_t offset = age < std::min<std::size_t>(matches.size(), 10)
                                             ? matches[matches.size() - 1 - age].offset
                                             : fresh;
            matches.push_back(
                {start, static_cast<std::uint32_t>(2 + random.below(longest)), offset});
            end = matches.back().end();
        }
        check_matches(end + random.below(3), matches);
    }
}

TEST_CASE("higher levels are smaller, and level 1 and no matches leave repeats alone") {
    const Data text = prose(150'000);
    const std::size_t without = pack(text, {.matches = false}).size();
    CHECK(blocks_of_kind(pack(text, {Level::fast}), "matches") == 0);
    CHECK(blocks_of_kind(pack(text, {.level = Level::best, .matches = false}), "matches") == 0);
    std::size_t before = without * 2 / 3;
    for (const Level level : {Level{2}, Level{3}, Level{6}, Level{9}}) {
        CAPTURE(level);
        const std::size_t size = pack(text, {level}).size();
        CHECK(size < std::exchange(before, size));
    }
}

TEST_CASE("only streams that may hold something new are of version 2") {
    const auto version_of = [](const Data& packed) {
        return static_cast<unsigned>(packed[4]) >> 4;
    };
    const Data text = prose(3000);
    CHECK(version_of(pack(text, {Level::fast})) == 1);
    CHECK(version_of(pack(text, {.level = Level::fast, .stride = 16})) == 1);
    CHECK(version_of(pack(text, {.level = Level::fast, .stride = 17})) == 2);
    CHECK(version_of(pack_single_tree(text)) == 1);
    CHECK(version_of(pack(text, {Level{2}})) == 2);
    CHECK(version_of(pack(text, {.matches = false})) == 2);
}

TEST_CASE("a repeat is found across a whole chunk, and beyond it only by far copies") {
    const Data noise = uniform(200'000);
    const Data between = uniform(600'000, 256, 2);
    CHECK(pack(joined({noise, between, noise})).size() < 830'000);
    CHECK(pack(joined({noise, uniform(mib - noise.size(), 256, 2), noise}), {.window = 0}).size() >
          mib + noise.size());
}

TEST_CASE("text, weights and pictures in one chunk each get their own kind of block") {
    const std::array parts{prose(300'000), weights(300'000), picture(300'000, 500),
                           prose(100'000, 2)};
    const Data packed = pack(joined({parts[0], parts[1], parts[2], parts[3]}));
    std::size_t apart = 0;
    for (const Data& part : parts) {
        apart += pack(part).size();
    }
    CHECK(blocks_of_kind(packed, "matches") >= 2);
    CHECK(blocks_of_kind(packed, "planes") >= 1);
    CHECK(blocks_of_kind(packed, "predicted") >= 1);
    CHECK(packed.size() < apart * 115 / 100);
}

TEST_CASE("matches leave data without repeats as it is") {
    for (const Data& original :
         {dna(300'000), weights(300'000, 2), uniform(300'000, 10), skewed(300'000)}) {
        CHECK(pack(original).size() <= pack(original, {.matches = false}).size());
    }
}

TEST_CASE("very repetitive data round-trips and shrinks at every level") {
    Data fibonacci_word = from_text("ab");
    for (Data before = from_text("a"); fibonacci_word.size() < 100'000;) {
        before = std::exchange(fibonacci_word, joined({fibonacci_word, before}));
    }
    Data pages = repeated(uniform(1000), 100'000);
    for (std::size_t i = 0; i < pages.size(); i += 777) {
        pages[i] = std::byte{0};
    }
    for (const Data& original : {repeated(from_text("abc"), 100'000), fibonacci_word, pages}) {
        for (const Level level : std::span(every_level).subspan(1)) {
            CAPTURE(original.size(), level);
            const Data packed = pack(original, {level});
            CHECK(packed.size() < original.size() / 20);
            CHECK(same(unpack(packed, original.size()), original));
        }
    }
}
