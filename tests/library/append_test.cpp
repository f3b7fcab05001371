// Giving compressed data another end with part_before() and compress_after().
#include "support/catch.hpp"
#include "support/chunks.hpp"
#include "support/codec.hpp"

using namespace huff;
using namespace huff::test;

namespace {

Data with_another_end(const Data& packed, std::uint64_t offset, const Data& more,
                      const Options& options = {}) {
    MemorySource source(packed);
    PipeSource new_end(more, 300'000);
    DataSink out;
    out.data = slice(packed, 0, part_before(source, offset).compressed_bytes);
    compress_after(source, offset, new_end, out, options);
    return std::move(out.data);
}

} // namespace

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

TEST_CASE("compress_after gives the data another end, however it was written") {
    const Data original = joined({prose(1000), Data(2 * mib), prose(1000)});
    const Data more = GENERATE(Data(), joined({prose(1000), Data(mib)}));
    const Data first = slice(original, 0, mib + 5);
    const Data second = slice(original, mib + 5);
    for (const Data& packed :
         {pack(original), pack(original, {.format = 1}), pack(original, {.window = 0}),
          pack_single_tree(original), joined({pack(first), pack(second), pack({})})}) {
        for (const std::uint64_t offset :
             std::initializer_list<std::uint64_t>{0, mib, 2 * mib + 6, unlimited}) {
            CAPTURE(packed.size(), more.size(), offset);
            const Data expected = joined({slice(original, 0, offset), more});
            CHECK(same(unpack_stream(with_another_end(packed, offset, more)), expected));
        }
    }
}

TEST_CASE("a stream goes on, and is copied from, if its parameters are the ones asked for") {
    const Data original = uniform(2 * mib + 1000);
    const Data packed = pack(original);
    const Data longer = with_another_end(packed, unlimited, original, {.threads = 2});
    CHECK(survey_of(longer).streams == 1);
    CHECK(longer.size() < packed.size() + 5000);
    CHECK(same(longer, with_another_end(packed, unlimited, original)));
    CHECK(same(unpack_stream(longer), joined({original, original})));

    for (const Options options : {Options{.window = 0}, Options{.window = 8 * mib},
                                  Options{.level = Level::fast}, Options{.format = 2}}) {
        CHECK(survey_of(with_another_end(packed, unlimited, original, options)).streams == 2);
    }
}

TEST_CASE("many appends stay within a small window, and near the size of one stream") {
    const Options options{.window = GENERATE(mib / 2, 2 * mib + 12'345)};
    Random random(5);
    Data original = uniform(mib);
    Data packed = pack(original, options);
    for (unsigned night = 0; night < 12; ++night) {
        // Some of these repeats lie inside the window, some outside it, and some across its edge.
        const Data more = joined({slice(original, random.below(original.size()), 700'000),
                                  uniform(random.below(400'000), 256, night + 2)});
        packed = with_another_end(packed, unlimited, more, options);
        original = joined({original, more});
    }
    CHECK(same(unpack_stream(packed), original));
    CHECK(bytes_of_kind(packed, "far") > 0);
    CHECK(packed.size() < pack(original, options).size() * 105 / 100);
}

TEST_CASE("compress_after verifies the chunks in the window, and decodes no others") {
    const Options options{.window = 2 * mib};
    const Data packed = pack(uniform(5 * mib + 1000), options);
    const auto error_with_damage_in = [&](std::size_t chunk) {
        Data damaged = packed;
        damaged[chunk * mib + mib / 2] ^= std::byte{1};
        return error_of([&] { with_another_end(damaged, unlimited, prose(100), options); });
    };
    CHECK(error_with_damage_in(2) == std::nullopt);
    CHECK(error_with_damage_in(3) == ErrorCode::damaged);
    CHECK(error_with_damage_in(4) == ErrorCode::damaged);
}

TEST_CASE("damage to the far copies of a chunk matters only if the window has to be decoded") {
    const Options options{.window = 2 * mib};
    const Data repeated = uniform(mib);
    Data packed = pack(joined({repeated, repeated, uniform(3 * mib + 1000, 256, 2)}), options);
    const std::vector<Data> parts = cut_at_markers(packed);
    const std::size_t second_body =
        parts[0].size() + parts[1].size() + detail::ChunkHeader::marked_size;
    std::ranges::fill(std::span(packed).subspan(second_body, 16), std::byte{0xFF});

    MemorySource source(packed);
    CHECK(error_of([&] { part_before(source, unlimited); }) == std::nullopt);
    CHECK(error_of([&] { with_another_end(packed, unlimited, {}, options); }) == std::nullopt);
    CHECK(error_of([&] { with_another_end(packed, 2 * mib, {}, options); }) == ErrorCode::damaged);
}
