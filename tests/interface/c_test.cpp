// The C interface against the C++ one. tests/consumer calls it from C, as it is installed.
#include "interface/c_streams.hpp"
#include "support/catch.hpp"
#include "support/codec.hpp"

#include <set>
#include <string>

using namespace huff;
using namespace huff::test;

namespace {

constexpr auto compress_stream = huff_context_compress_stream;
constexpr auto decompress_stream = huff_context_decompress_stream;

huff_status status_of_decoding(const Data& packed, std::size_t capacity) {
    Data out(capacity);
    std::size_t size = 99;
    const huff_status status =
        huff_decompress(packed.data(), packed.size(), out.data(), out.size(), &size);
    REQUIRE((status == HUFF_OK || size == 0));
    return status;
}

} // namespace

TEST_CASE("C: levels and options mean what they do in C++") {
    const Data original = joined({mixture(20'000), mixture(20'000), records(9000, 6)});
    Data out(huff_compress_bound(original.size()));
    std::size_t size = 0;
    for (int level = -1; level <= 11; ++level) {
        const huff_status status =
            huff_compress(original.data(), original.size(), out.data(), out.size(), &size, level);
        const int highest = can_compress(Level::max) ? 10 : 9;
        REQUIRE(status == (level < 0 || level > highest ? HUFF_INVALID_ARGUMENT : HUFF_OK));
        if (status == HUFF_OK) {
            CHECK(same(slice(out, 0, size), pack(original, {Level{level == 0 ? 3 : level}})));
        }
    }
    const CContext owner;
    huff_context* const context = owner.get();
    CHECK(huff_context_set(context, HUFF_OPTION_LEVEL, 5) == HUFF_OK);
    CHECK(huff_context_set(context, HUFF_OPTION_STRIDE, 3) == HUFF_OK);
    CHECK(huff_context_set(context, HUFF_OPTION_MATCHES, 0) == HUFF_OK);
    CHECK(huff_context_set(context, HUFF_OPTION_MAX_OUTPUT, 100) == HUFF_OK);
    for (const huff_option option : std::array<huff_option, 5>{
             HUFF_OPTION_LEVEL, HUFF_OPTION_THREADS, HUFF_OPTION_STRIDE, HUFF_OPTION_MATCHES, 99}) {
        CHECK(huff_context_set(context, option, (1ULL << 32) + 1) == HUFF_INVALID_ARGUMENT);
    }
    REQUIRE(huff_context_compress(context, original.data(), original.size(), out.data(), out.size(),
                                  &size) == HUFF_OK);
    const Data packed = slice(out, 0, size);
    CHECK(same(packed, pack(original, {.level = Level{5}, .stride = 3, .matches = false})));
    CHECK(huff_context_decompress(context, packed.data(), packed.size(), out.data(), out.size(),
                                  &size) == HUFF_OUTPUT_LIMIT);
    CHECK(huff_version() == version());
}

TEST_CASE("C: each failure has its status and its message") {
    const Data packed = pack(uniform(100));
    const auto flipped = [&](std::size_t offset) {
        Data changed = packed;
        changed[offset] ^= std::byte{0xC0};
        return changed;
    };
    std::size_t size = 0;
    Data out(100);
    const CContext context;
    const std::array<std::pair<huff_status, huff_status>, 10> outcomes{{
        {status_of_decoding(packed, 100), HUFF_OK},
        {status_of_decoding({}, 100), HUFF_EMPTY_INPUT},
        {status_of_decoding(flipped(0), 100), HUFF_NOT_HUFF},
        {status_of_decoding(flipped(4), 100), HUFF_NEWER_FORMAT},
        {status_of_decoding(slice(packed, 0, 50), 100), HUFF_TRUNCATED},
        {status_of_decoding(flipped(50), 100), HUFF_DAMAGED},
        {status_of_decoding(joined({packed, from_text("x")}), 100), HUFF_TRAILING_DATA},
        {status_of_decoding(packed, 99), HUFF_OUTPUT_TOO_SMALL},
        {huff_context_decompress_range(context.get(), packed.data(), packed.size(), 101, out.data(),
                                       1, &size),
         HUFF_OUT_OF_RANGE},
        {huff_decompress(nullptr, 1, out.data(), out.size(), &size), HUFF_INVALID_ARGUMENT},
    }};
    std::set<std::string> messages{huff_status_message(-1)};
    for (const auto& [status, expected] : outcomes) {
        CHECK(status == expected);
        CHECK(messages.insert(huff_status_message(status)).second);
    }
    CHECK(huff_compress(nullptr, 0, out.data(), out.size(), nullptr, 0) == HUFF_INVALID_ARGUMENT);
    CHECK(huff_context_compress(nullptr, nullptr, 0, out.data(), out.size(), &size) ==
          HUFF_INVALID_ARGUMENT);
    CHECK(huff_compress_bound(SIZE_MAX) == 0);
}

TEST_CASE("C: streams come out the same in pieces of any size", "[threads]") {
    struct Case {
        Data original;
        std::size_t in_piece;
        std::size_t out_piece;
    };
    const Data large = joined({runs(8 * mib), uniform(mib + 3)});
    const CContext context;
    for (const unsigned threads : {1U, 2U}) {
        REQUIRE(huff_context_set(context.get(), HUFF_OPTION_THREADS, threads) == HUFF_OK);
        for (const auto& [original, in_piece, out_piece] :
             {Case{{}, 1, 1}, Case{skewed(3000), 1, 1}, Case{runs(mib + 1, 9000), 1, mib},
              Case{large, 100'003, 7001}, Case{large, SIZE_MAX, SIZE_MAX}}) {
            CAPTURE(threads, original.size());
            const Data packed = pack(original);
            Data out(packed.size());
            Streamed result =
                stream_through(compress_stream, context.get(), original, in_piece, out, out_piece);
            REQUIRE((result.status == HUFF_OK && result.size == packed.size()));
            CHECK(same(out, packed));

            const Data joined_streams = joined({packed, Data(3), pack({}), Data(1)});
            out.assign(original.size(), {});
            result = stream_through(decompress_stream, context.get(), joined_streams, in_piece, out,
                                    out_piece);
            REQUIRE((result.status == HUFF_OK && result.size == original.size()));
            CHECK(same(out, original));
        }
    }
}

TEST_CASE("C: a bad stream gives its good chunks, and then fails until it is reset") {
    const Data original = uniform(2 * mib);
    const Data packed = pack(original);
    Data damaged = packed;
    damaged[mib + 1000] ^= std::byte{1};
    const CContext context;
    Data out(original.size());
    for (const auto& [input, status] : {std::pair{damaged, HUFF_DAMAGED},
                                        std::pair{slice(packed, 0, mib + 1000), HUFF_TRUNCATED}}) {
        Streamed result = stream_through(decompress_stream, context.get(), input, 5000, out, 3000);
        CHECK((result.status == status && result.size == mib));
        CHECK(same(slice(out, 0, mib), slice(original, 0, mib)));
        result = stream_through(decompress_stream, context.get(), packed, 5000, out, 3000);
        CHECK((result.status == status && result.size == 0));
        huff_context_reset(context.get());
    }
    CHECK(stream_through(decompress_stream, context.get(), packed, 5000, out, 3000).status ==
          HUFF_OK);
}

TEST_CASE("C: a call that does not go with the stream under way is refused, and does no harm") {
    const Data original = skewed(1000);
    const CContext owner;
    huff_context* const context = owner.get();
    Data out(2000);
    std::size_t used = 0;
    std::size_t size = 0;
    REQUIRE(compress_stream(context, original.data(), 1000, &used, nullptr, 0, &size, 1) ==
            HUFF_AGAIN);
    REQUIRE(used == 1000);
    for (const huff_status status :
         {compress_stream(context, original.data(), 1, &used, out.data(), 9, &size, 1),
          compress_stream(context, nullptr, 0, &used, out.data(), 9, &size, 0),
          decompress_stream(context, nullptr, 0, &used, out.data(), 9, &size, 1),
          huff_context_compress(context, nullptr, 0, out.data(), out.size(), &size),
          huff_context_set(context, HUFF_OPTION_LEVEL, 1)}) {
        CHECK(status == HUFF_INVALID_ARGUMENT);
    }
    CHECK(compress_stream(context, nullptr, 0, &used, out.data(), out.size(), &size, 1) == HUFF_OK);
    CHECK(same(slice(out, 0, size), pack(original)));
}
