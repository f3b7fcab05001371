// On a pipe that stalls, neither an error nor finished data waits for later input.
#include "support/catch.hpp"
#include "support/chunks.hpp"
#include "support/codec.hpp"

#include <thread>

using namespace huff;
using namespace huff::test;

namespace {

/// Stands for a read that never returns.
struct Blocked {};

/// Has only the first `arrived` bytes so far.
struct StallingPipe final : Source {
    StallingPipe(const Data& all, std::size_t at_first) : data(all), arrived(at_first) {}

    std::size_t read(std::span<std::byte> buffer) override {
        if (is_stalled()) {
            blocked = true;
            throw Blocked();
        }
        const std::size_t size = MemorySource(data.first(arrived)).read_at(position, buffer);
        position += size;
        return size;
    }
    bool readable_within(std::chrono::milliseconds /*timeout*/) override {
        std::this_thread::yield();
        return !is_stalled();
    }
    [[nodiscard]] bool is_stalled() const { return position == arrived && arrived < data.size(); }

    std::span<const std::byte> data;
    std::size_t arrived;
    std::size_t position = 0;
    bool blocked = false;
};

struct FullDisk final : Sink {
    void write(std::span<const std::byte> bytes) override {
        written += bytes.size();
        if (written > 3 * mib) {
            throw Error(ErrorCode::output_limit, "full");
        }
    }
    std::size_t written = 0;
};

void read_up_to(std::size_t size, Decoder& decoder, Data& out) {
    std::size_t filled = out.size();
    out.resize(size);
    while (filled < size) {
        const std::size_t count = decoder.read(std::span(out).subspan(filled));
        REQUIRE(count > 0);
        filled += count;
    }
}

} // namespace

TEST_CASE("an error does not wait for a stalled pipe", "[threads]") {
    const Data original = uniform(5 * mib);
    Data damaged = pack(original, {Level::fast});
    damaged[3 * mib] ^= std::byte{1}; // In the third chunk.
    for (const unsigned threads : {1U, 2U, 4U}) {
        CAPTURE(threads);
        StallingPipe coded(damaged, 3 * mib + 1000);
        DataSink out;
        CHECK(error_of([&] { decompress(coded, out, {.threads = threads}); }) ==
              ErrorCode::damaged);
        CHECK((!coded.blocked && out.data.size() == 2 * mib));

        StallingPipe pulled(damaged, 3 * mib + 1000);
        Decoder decoder(pulled, {.threads = threads});
        Data restored;
        CHECK(error_of([&] { read_up_to(3 * mib, decoder, restored); }) == ErrorCode::damaged);
        CHECK(!pulled.blocked);

        StallingPipe raw(original, 3 * mib + 1000);
        FullDisk disk;
        CHECK(error_of([&] {
                  compress(raw, disk, {Level::fast, threads});
              }) == ErrorCode::output_limit);
        CHECK(!raw.blocked);
    }
}

TEST_CASE("a few wrong bytes are an error at once") {
    const Data stream = pack(skewed(50));
    for (const auto& [start, error] :
         {std::pair{Data{}, ErrorCode::not_huff}, std::pair{stream, ErrorCode::trailing_data},
          std::pair{slice(stream, 0, stream.size() - 2), ErrorCode::damaged}}) {
        const Data input = joined({start, from_text("\nand later more")});
        StallingPipe pipe(input, start.size() + 1);
        DataSink out;
        CHECK(error_of([&] { decompress(pipe, out); }) == error);
    }
}

TEST_CASE("finished data does not wait for a stalled pipe", "[threads]") {
    const Data long_data = runs(3 * mib);
    for (const unsigned threads : {1U, 3U}) {
        for (const Data& original : {skewed(1), skewed(200)}) {
            for (const Data& stream : {pack(original), pack_single_tree(original)}) {
                const Data input = joined({stream, stream});
                StallingPipe pipe(input, stream.size());
                DataSink out;
                CHECK_THROWS_AS(decompress(pipe, out, {.threads = threads}), Blocked);
                CHECK(same(out.data, original));
            }
        }
        const std::vector<Data> parts = cut_at_markers(pack(long_data));
        StallingPipe raw(long_data, 2 * mib);
        DataSink out;
        CHECK_THROWS_AS(compress(raw, out, {.threads = threads}), Blocked);
        CHECK(same(out.data, joined({parts[0], parts[1], parts[2]})));
    }
}

TEST_CASE("Decoder hands over what it has, and goes on where the pipe stalled", "[threads]") {
    const Data large = runs(2 * mib + 9, 4000);
    const Data small = skewed(300);
    const Data original = joined({large, small});
    const std::vector<Data> parts = cut_at_markers(pack(large));
    const Data packed = joined({pack(large), Data(2), pack_single_tree(small)});
    const std::size_t two_chunks = parts[0].size() + parts[1].size() + parts[2].size();
    const std::size_t three_chunks = two_chunks + parts[3].size();
    // Inside a body of full size, and then inside every kind of record.
    std::vector<std::size_t> stalls{two_chunks - 9};
    for (std::size_t arrived = two_chunks; arrived < packed.size() - 9; arrived += 7) {
        stalls.push_back(arrived);
    }
    Context context({.threads = 2});
    for (const std::size_t arrived : stalls) {
        CAPTURE(arrived);
        StallingPipe pipe(packed, arrived);
        Decoder decoder(pipe, context);
        Data restored;
        const std::size_t ready = arrived < two_chunks ? mib : 2 * mib;
        read_up_to(arrived < three_chunks ? ready : large.size(), decoder, restored);
        REQUIRE(!pipe.blocked);
        pipe.arrived = packed.size();
        read_up_to(original.size(), decoder, restored);
        REQUIRE(same(restored, original));
        REQUIRE(decoder.read(restored) == 0);
    }
}

TEST_CASE("read_available never waits for input, and tells a stall from the end", "[threads]") {
    const Data original = runs(2 * mib + 9, 4000);
    const Data packed = pack(original);
    for (const unsigned threads : {1U, 2U}) {
        StallingPipe pipe(packed, 0);
        Decoder decoder(pipe, {.threads = threads});
        Data restored(original.size() + 1);
        std::size_t filled = 0;
        while (pipe.arrived < packed.size()) {
            REQUIRE(!decoder.finished());
            pipe.arrived = std::min(pipe.arrived + 97, packed.size());
            while (const auto size = decoder.read_available(std::span(restored).subspan(filled))) {
                filled += size;
            }
        }
        CHECK((decoder.finished() && !pipe.blocked));
        CHECK(same(slice(restored, 0, filled), original));
    }
}

TEST_CASE("headers may arrive one byte at a time") {
    for (const Data& original : {skewed(2000), uniform(3000, 100), fibonacci(18)}) {
        const Data packed = pack_single_tree(original);
        PipeSource pipe(packed, 1);
        DataSink out;
        decompress(pipe, out);
        CHECK(same(out.data, original));
    }
}
