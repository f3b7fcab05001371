// Ranges, random access, the index, and facts from the trailers.
#include "support/catch.hpp"
#include "support/codec.hpp"

#include "stream/write/framer.hpp"

using namespace huff;
using namespace huff::test;

namespace {

Data range_of(const Data& packed, Range range) {
    MemorySource in(packed);
    DataSink out;
    const std::uint64_t written = decompress_range(in, range, out, {.threads = 2});
    REQUIRE(written == out.data.size());
    return out.data;
}

/// A stream in which chunk n is all byte n % 251, framed without coding gigabytes.
Data long_stream(std::uint64_t chunks) {
    using namespace detail;
    Framer framer(settings_for({Level::fast}));
    DataSink out;
    std::vector<uint8_t> original(chunk_size);
    for (std::uint64_t number = 0; number < chunks; ++number) {
        const std::array<uint8_t, 2> body{1, static_cast<uint8_t>(number % 251)};
        ChunkHeader header{.number = number, .size = chunk_size, .coded_size = body.size()};
        if (number % 1000 < 8) { // Only these will be read.
            std::ranges::fill(original, body[1]);
            header.checksum = chunk_checksum(original, number);
        }
        out.write(std::as_bytes(framer.before({header, body})));
        out.write(std::as_bytes(std::span(body)));
    }
    out.write(std::as_bytes(framer.ending()));
    return out.data;
}

} // namespace

TEST_CASE("any range of concatenated streams can be read in each of three ways", "[threads]") {
    const std::array parts{mixture(2 * mib + 3), Data{}, skewed(500), runs(mib)};
    const Data original = joined({parts[0], parts[2], parts[3]});
    const Data packed = joined({pack(parts[0]), pack(parts[1]), Data(9), pack(parts[2]),
                                pack_single_tree(parts[3]), Data(1)});
    MemorySource seekable(packed);
    Reader reader(seekable);
    REQUIRE(reader.size() == original.size());

    std::vector<Range> ranges{{0, 0},         {0, unlimited},       {mib - 1, 2},  {mib, mib},
                              {2 * mib, 600}, {original.size(), 5}, {5, unlimited}};
    Random random(1);
    while (ranges.size() < 25) {
        const std::size_t offset = random.below(original.size());
        ranges.push_back({offset, random.below(mib)});
    }
    for (const Range range : ranges) {
        CAPTURE(range.offset, range.length);
        const Data expected = slice(original, range.offset, range.length);
        REQUIRE(same(range_of(packed, range), expected));

        PipeSource pipe(packed, 50'000);
        DataSink out;
        decompress_range_sequential(pipe, range, out);
        REQUIRE(same(out.data, expected));

        Data buffer(std::min<std::uint64_t>(range.length, 4 * mib));
        buffer.resize(reader.read_at(range.offset, buffer));
        REQUIRE(same(buffer, expected));
    }

    const Range beyond{original.size() + 1, 0};
    CHECK(error_of([&] { range_of(packed, beyond); }) == ErrorCode::out_of_range);
    DataSink out;
    CHECK(error_of([&] { decompress_range_sequential(seekable, beyond, out); }) ==
          ErrorCode::out_of_range);
}

TEST_CASE("a range reads only its own chunks, and info reads none") {
    const Data packed = pack(uniform(6 * mib));
    CountingSource in(packed);
    CHECK(read_info(in).chunks == 6);
    CHECK(in.bytes_read < 50'000);
    DataSink out;
    CHECK(decompress_range(in, {4 * mib + 5, 10}, out) == 10);
    CHECK(in.bytes_read < mib + 150'000);
}

TEST_CASE("damage matters to a range only if it is inside it") {
    const Data original = uniform(3 * mib);
    Data packed = pack(original);
    packed[mib + 1000] ^= std::byte{1};
    CHECK(same(range_of(packed, {2 * mib, 9}), slice(original, 2 * mib, 9)));
    CHECK(error_of([&] { range_of(packed, {mib, 9}); }) == ErrorCode::damaged);
    const Data cut = slice(packed, 0, 2 * mib);
    CHECK(same(range_of(cut, {7, 9}), slice(original, 7, 9)));
    CHECK(error_of([&] { range_of(cut, {2 * mib, 9}); }) == ErrorCode::truncated);
}

TEST_CASE("the index thins out beyond 4 GiB, and still finds every chunk") {
    for (const std::uint64_t chunks : {4096U, 4097U, 8192U, 8193U, 20'008U}) {
        CAPTURE(chunks);
        const Data packed = long_stream(chunks);
        CHECK(packed.size() < chunks * 38 + 33'000);
        CHECK(decompressed_size(packed) == chunks * mib);
        MemorySource in(packed);
        CHECK(read_info_sequential(in).chunks == chunks);
        Reader reader(in);
        for (std::uint64_t number = chunks / 1000 * 1000 + 8; number-- % 1000 > 0;) {
            std::array<std::byte, 1> byte{};
            REQUIRE(reader.read_at(number * mib + 5, byte) == 1);
            REQUIRE(byte[0] == static_cast<std::byte>(number % 251));
        }
    }
}

TEST_CASE("info is the same from the back, from the front and from a survey") {
    const Data packed = joined({pack(mixture(2 * mib + 1)), pack({}), pack(uniform(10)), Data(4)});
    MemorySource seekable(packed);
    PipeSource pipe(packed, 999);
    const Info surveyed = survey(seekable);
    for (const Info& info : {read_info(seekable), read_info_sequential(pipe), surveyed}) {
        CHECK(info.original_bytes == 2 * mib + 11);
        CHECK(info.compressed_bytes == packed.size());
        CHECK((info.streams == 3 && info.chunks == 5));
    }
    std::uint64_t covered = 0;
    for (const BlockUsage& usage : surveyed.blocks) {
        covered += usage.original_bytes;
    }
    CHECK(covered == surveyed.original_bytes);
}
