// The call filter is used on machine code where it gains, and nowhere else.
#include "support/catch.hpp"
#include "support/codec.hpp"
#include "support/structured.hpp"

using namespace huff;
using namespace huff::test;

TEST_CASE("the call filter gains on linked code, wherever that starts") {
    for (const auto code : {x86_64_code, arm64_code}) {
        for (const std::size_t offset : {0U, 1U, 2U, 40'003U}) {
            CAPTURE(code == arm64_code, offset);
            const Data original = joined({prose(offset), code(200'001, Linked::yes)});
            const Data packed = pack_checked(original);
            CHECK(blocks_of_kind(packed, "calls") == 1);
            CHECK(packed.size() < pack(original, {.format = 2}).size() * 95 / 100);
        }
    }
}

TEST_CASE("the call filter leaves alone code whose distances are zero, and other data") {
    for (const Data& original : {x86_64_code(200'000, Linked::no), arm64_code(200'000, Linked::no),
                                 uniform(200'000), mixture(200'000)}) {
        CHECK(blocks_of_kind(pack_checked(original), "calls") == 0);
    }
}

TEST_CASE("a survey looks inside the call filter") {
    const Data original = joined({x86_64_code(150'000), table(250'000), arm64_code(150'000)});
    const Info info = survey_of(pack_checked(original));
    REQUIRE(info.blocks.size() == 1);
    CHECK(info.blocks[0].kind == "calls");
    std::uint64_t inside = 0;
    for (const BlockUsage& usage : info.blocks_in_calls) {
        inside += usage.original_bytes;
    }
    CHECK(inside == original.size());
    CHECK(info.table.original_bytes > 100'000);
}
