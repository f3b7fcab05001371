// A Context gives what the free functions give, whatever it did before.
#include "support/catch.hpp"
#include "support/codec.hpp"

#include <utility>

using namespace huff;
using namespace huff::test;

namespace {

Data pack_with(Context& context, const Data& original) {
    Data packed(compress_bound(original.size()));
    packed.resize(context.compress(original, packed));
    return packed;
}

/// Counts the threads that have ever read from any such source. Their ids could be used again.
struct ThreadCountingSource final : Source {
    ThreadCountingSource(const Data& data, int& threads) : in(data), count(threads) {}

    std::size_t read(std::span<std::byte> buffer) override {
        thread_local bool counted = false;
        count += std::exchange(counted, true) ? 0 : 1;
        return in.read(buffer);
    }
    MemorySource in;
    int& count;
};

} // namespace

TEST_CASE("a reused context writes and reads the same bytes as the free functions", "[threads]") {
    Context context;
    for (const Options& options : {Options{.threads = 3}, Options{Level::fast, 2}, Options{}}) {
        context.set_options(options);
        for (const Data& original : {mixture(2 * mib + 7), skewed(4000), Data{}, dna(70'000)}) {
            CAPTURE(options.threads, original.size());
            const Data packed = pack(original, options);
            CHECK(same(pack_with(context, original), packed));
            Data restored(original.size());
            CHECK(context.decompress(packed, restored) == original.size());
            CHECK(same(restored, original));

            MemorySource raw(original);
            MemorySource coded(packed);
            std::array<DataSink, 3> out;
            context.compress(raw, out[0]);
            context.decompress(coded, out[1]);
            context.decompress_range(coded, {original.size() / 3, mib}, out[2]);
            CHECK(same(out[0].data, packed));
            CHECK(same(out[1].data, original));
            CHECK(same(out[2].data, slice(original, original.size() / 3, mib)));
        }
    }
}

TEST_CASE("a context works on after a failure", "[threads]") {
    const Data original = runs(3 * mib);
    const Data packed = pack(original);
    Data restored(original.size());
    Context context({.threads = 2});
    CHECK(error_of([&] { context.decompress(slice(packed, 0, packed.size() / 2), restored); }) ==
          ErrorCode::truncated);
    CHECK(error_of([&] { context.compress(original, std::span(restored).first(99)); }) ==
          ErrorCode::output_too_small);
    context.set_options({.level = Level{11}});
    CHECK(error_of([&] { pack_with(context, original); }) == ErrorCode::invalid_argument);
    context.set_options({.threads = 2});
    CHECK(same(pack_with(context, original), packed));
}

TEST_CASE("an Encoder or Decoder has its context to itself") {
    const Data original = skewed(5000);
    Context context({.level = Level::fast});
    DataSink out;
    {
        Encoder encoder(out, context);
        encoder.write(original);
        CHECK(error_of([&] { pack_with(context, original); }) == ErrorCode::invalid_argument);
        CHECK(error_of([&] { context.set_options({}); }) == ErrorCode::invalid_argument);
        CHECK(error_of([&] { Encoder(out, context).finish(); }) == ErrorCode::invalid_argument);
        encoder.finish();
    }
    CHECK(same(out.data, pack(original, {Level::fast})));

    MemorySource in(out.data);
    Decoder decoder(in, context);
    Data restored(original.size());
    CHECK(decoder.read(restored) == original.size());
    CHECK(same(restored, original));
    CHECK(error_of([&] { context.decompress(out.data, restored); }) == ErrorCode::invalid_argument);
}

TEST_CASE("a context keeps its threads", "[threads]") {
    const Data original = runs(4 * mib);
    Context context({Level::fast, 2});
    int threads = 0;
    for (int call = 0; call < 10; ++call) {
        ThreadCountingSource in(original, threads);
        DataSink out;
        context.compress(in, out);
    }
    CHECK(threads <= 2);
}
