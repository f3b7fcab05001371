// Giving compressed data another end with part_before().
#include "support/catch.hpp"
#include "support/codec.hpp"

using namespace huff;
using namespace huff::test;

TEST_CASE("the kept part and a new stream give the data with another end") {
    const unsigned format = GENERATE(2U, 3U);
    const Data first = prose(100);
    const Data second = joined({Data(mib), prose(1000), Data(mib)});
    const Data original = joined({first, second});
    const Data packed = joined({pack(first), pack(second, {.format = format}), pack({})});

    using Case = std::pair<std::uint64_t, std::size_t>;
    for (const auto& [offset, kept_bytes] :
         {Case{99, 0}, Case{100, 100}, Case{99 + mib, 100}, Case{100 + mib, 100 + mib},
          Case{unlimited, 100 + 2 * mib}}) {
        MemorySource source(packed);
        const KeptPart kept = part_before(source, offset);
        REQUIRE(kept.original_bytes == kept_bytes);

        const Data start = joined(
            {slice(packed, 0, static_cast<std::size_t>(kept.compressed_bytes)), kept.ending});
        if (format == 3 && !kept.ending.empty()) {
            CHECK_THROWS_AS(unpack(start, kept_bytes), Error);
        }
        const Data expected = joined({slice(original, 0, kept_bytes), first});
        CHECK((unpack(joined({start, pack(first)}), expected.size()) == expected));
    }
}
