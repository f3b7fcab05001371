// No kind of data, and no mixture, makes the planner miss what a full search finds.
#include "support/catch.hpp"
#include "support/codec.hpp"
#include "support/planned.hpp"
#include "support/structured.hpp"

#include "planner/levels.hpp"

#include <cfenv>
#include <cmath>
#include <cstring>

using namespace huff;
using namespace huff::test;

namespace {

std::size_t checked_size(const Data& original, const Options& options = {}) {
    const Data packed = pack(original, options);
    REQUIRE(same(unpack(packed, original.size()), original));
    return packed.size();
}

/// Lines that are drawn from a pool, each followed by one of noise in another alphabet.
Data reads(std::size_t size, std::string_view letters, std::size_t pool_size, std::size_t length) {
    Random random(1);
    Data pool = uniform(pool_size, letters.size());
    for (std::byte& byte : pool) {
        byte = static_cast<std::byte>(letters[static_cast<std::size_t>(byte) % letters.size()]);
    }
    Data data;
    while (data.size() < size) {
        const Data line = joined(
            {slice(pool, length * random.below(pool_size / length), length), from_text("\n")});
        data.insert(data.end(), line.begin(), line.end());
    }
    return data;
}

/// With the default level's match search, but with every transform tried on every region.
std::size_t size_by_full_search(const Data& original) {
    detail::Effort effort = detail::effort_of(Level::normal);
    effort.care = detail::Care::exhaustive;
    effort.records = detail::effort_of(Level::best).records;
    const detail::Part whole{original.size(), effort.transforms};
    return planned(original, {&whole, 1}, {effort, effort.transforms, 0}).size;
}

Data piece_of_kind(Random& random) {
    const std::size_t size = 20'000 + random.below(180'000);
    const std::uint64_t seed = random.next();
    switch (random.below(12)) {
    case 0:
        return prose(size, seed);
    case 1:
        return uniform(size, 256, seed);
    case 2:
        return skewed(size, seed);
    case 3:
        return runs(size, 400, seed);
    case 4:
        return dna(size);
    case 5:
        return weights(size, 2 + 2 * random.below(2));
    case 6:
        return sound(size);
    case 7:
        return picture(size, 200 + random.below(600));
    case 8:
        return records(size, 6 + random.below(30));
    case 9:
        return table(size, seed);
    case 10:
        return json_lines(size, seed);
    default:
        return reads(size, "0123456789abcdef", size / 3, 32);
    }
}

Data float_sine(std::size_t count) {
    Data data(count * sizeof(float));
    for (std::size_t i = 0; i < count; ++i) {
        const auto sample = static_cast<float>(std::sin(static_cast<double>(i) / 100));
        std::memcpy(&data[i * sizeof sample], &sample, sizeof sample);
    }
    return data;
}

Data hex_dump(std::size_t lines) {
    Random random(1);
    std::string text;
    const auto put = [&text](std::size_t number, int digits) {
        while (digits-- > 0) {
            text += "0123456789abcdef"[number >> 4 * digits & 15];
        }
    };
    for (std::size_t line = 0; line < lines; ++line) {
        put(16 * line, 7);
        for (int word = 0; word < 8; ++word) {
            text += ' ';
            put(random.below(word % 2 == 0 ? 0x10000 : 0x100), 4);
        }
        text += '\n';
    }
    return from_text(text);
}

/// Records that are hundreds of bytes alike, and differ in a word or two from a small set.
Data indented_records(std::size_t size) {
    Random random(1);
    const std::string indent(24, ' ');
    std::string text;
    while (text.size() < size) {
        for (std::size_t line = 0, count = 4 + random.below(2) * 6; line < count; ++line) {
            text.append(indent).append("area {\n").append(indent).append("    name is ");
            text += static_cast<char>('a' + line);
            text.append("\n").append(indent).append("}\n");
        }
        text += indent + "end of " + static_cast<char>('a' + random.below(26)) +
                static_cast<char>('a' + random.below(26)) + "\n";
    }
    return from_text(text);
}

} // namespace

TEST_CASE("the default stays within 5% of a planner that searches everything") {
    for (std::uint64_t seed = 1; seed <= 8; ++seed) {
        Random random(seed);
        Data data;
        while (data.size() < 600'000) {
            const bool repeats = !data.empty() && random.below(3) == 0;
            const Data piece =
                repeats ? slice(data, random.below(data.size()), 5'000 + random.below(150'000))
                        : piece_of_kind(random);
            data.insert(data.end(), piece.begin(), piece.end());
        }
        CAPTURE(seed);
        CHECK(checked_size(data) <= size_by_full_search(data) * 105 / 100);
    }
}

TEST_CASE("repeats are found in any alphabet, however far apart their lines are") {
    for (const std::string_view letters :
         {"01", "ACGT", "0123456789abcdef", "ACDEFGHIKLMNPQRSTVWY"}) {
        CAPTURE(letters);
        const Data lines = reads(600'000, letters, 100'000, 1'200);
        CHECK(checked_size(lines) < checked_size(lines, {.matches = false}) / 3);
    }
    const Data identifiers = reads(600'000, "0123456789abcdef", 160'000, 32);
    CHECK(checked_size(identifiers) < checked_size(identifiers, {.matches = false}) * 3 / 5);
}

TEST_CASE("noise in which each stretch comes twice takes half its size") {
    Data data;
    for (std::uint64_t seed = 1; data.size() < 600'000; ++seed) {
        data = joined({data, copies_of(uniform(2'000 + 1'500 * (seed % 7), 256, seed), 2)});
    }
    CHECK(checked_size(data) < data.size() * 52 / 100);
}

TEST_CASE("what comes several times in a row takes little more than once") {
    for (const Data& unit : {sound(300'000), weights(200'000), picture(250'000, 500)}) {
        CHECK(checked_size(copies_of(unit, 3)) < checked_size(unit) * 104 / 100);
    }
    const Data floats = weights(200'000);
    CHECK(checked_size(copies_of(floats, 4), {.stride = 4}) <
          checked_size(floats, {.stride = 4}) * 104 / 100);
}

TEST_CASE("a column's text is matched against an earlier column that looks different") {
    constexpr std::size_t value_size = 48;
    const Data once = uniform(600 * value_size, 64);
    const auto value = [&](std::size_t row) { return slice(once, row * value_size, value_size); };
    Data names;
    Data padded;
    for (std::size_t row = 0; row < 600; ++row) {
        names = joined({names, value(row), value(row / 2)});
        padded = joined({padded, value(row * 7 % 600), Data(80)});
    }
    const detail::KindSet matches{detail::BlockKind::matches};
    const std::array parts{detail::Part{names.size(), matches},
                           detail::Part{padded.size(), matches}};
    for (const Level level : {Level::normal, Level{5}}) {
        const detail::Request request{detail::effort_of(level), matches, 0};
        CHECK(planned(joined({names, padded}), parts, request.inside(detail::BlockKind::columns))
                  .size < once.size());
    }
}

TEST_CASE("long matches are not cut into short ones") {
    const Data data = indented_records(400'000);
    CHECK(checked_size(data) < checked_size(data, {Level::best}) * 115 / 100);
}

TEST_CASE("no level is more than 2% larger than a lower one") {
    const std::array kinds{
        indented_records(150'000), float_sine(40'000), hex_dump(320),
        json_lines(100'000, 1),    table(100'000, 1),  reads(150'000, "ACGT", 40'000, 100)};
    for (std::size_t kind = 0; kind < kinds.size(); ++kind) {
        for (const unsigned format : {2U, 3U}) {
            std::size_t least = SIZE_MAX / 128;
            for (const Level level : std::span(every_level).subspan(2)) {
                const std::size_t size =
                    pack(kinds[kind], {.level = level, .format = format}).size();
                CAPTURE(kind, format, level);
                CHECK(size <= least * 102 / 100 + 64); // That is less than one tree.
                least = std::min(least, size);
            }
        }
    }
}

TEST_CASE("on binary data of low entropy, the slowest levels are never larger than lower ones") {
    for (const Data& data : {float_sine(60'000), records(60'000, 24), runs(60'000, 20)}) {
        const std::size_t at_7 = pack(data, {Level{7}}).size();
        const std::size_t at_8 = pack(data, {Level{8}}).size();
        CAPTURE(data.size(), at_7);
        CHECK(at_8 <= at_7);
        CHECK(pack(data, {Level::best}).size() <= at_8);
    }
}

TEST_CASE("the rounding mode changes no byte") {
    const Data tones = sound(200'000, 3);
    const Data usual = pack(tones, {Level::best});
    for (const int mode : {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO}) {
        std::fesetround(mode);
        const Data packed = pack(tones, {Level::best});
        const int mode_after = std::fegetround();
        std::fesetround(FE_TONEAREST);
        CHECK(same(packed, usual));
        CHECK(mode_after == mode);
    }
}
