// Far copies and large chunks, through every way of writing and reading them.
#include "support/catch.hpp"
#include "support/chunks.hpp"
#include "support/codec.hpp"
#include "support/kernel_scope.hpp"

#include <atomic>
#include <stdexcept>
#include <utility>

using namespace huff;
using namespace huff::test;

namespace {

using Ranges = std::vector<Range>;

/// Noise, then zeros up to `size`: quick to code, and small.
Data padded(const Data& front, std::size_t size = mib) {
    return joined({front, Data(size - front.size())});
}

Data edited(Data data, Random& random) {
    for (std::size_t edits = data.size() / 3000; edits > 0; --edits) {
        const auto place = data.begin() + static_cast<std::ptrdiff_t>(random.below(data.size()));
        if (edits % 2 == 0) {
            *place ^= std::byte{1};
        } else {
            data.insert(place, std::byte{'+'});
        }
    }
    return data;
}

/// Each chunk has a new file and an edited one of an earlier chunk, the last chunk being short.
Data snapshots(std::size_t chunks) {
    Random random(1);
    std::vector<Data> files{uniform(20'000)};
    Data all = padded(files[0]);
    for (std::size_t i = 1; i < chunks; ++i) {
        const Data old = edited(files[random.below(files.size())], random);
        files.push_back(uniform(20'000, 256, i + 1));
        all = joined({all, padded(joined({files.back(), old}), i + 1 < chunks ? mib : 50'000)});
    }
    return all;
}

std::uint64_t copied_bytes(const Data& packed) {
    MemorySource in(packed);
    const Info info = survey(in);
    const auto usage = std::ranges::find(info.blocks, "far", &BlockUsage::kind);
    return usage == info.blocks.end() ? 0 : usage->original_bytes;
}

Data pack_in_pieces(const Data& original, const Options& options) {
    DataSink out;
    Encoder encoder(out, options);
    for (std::size_t offset = 0; offset < original.size(); offset += 700'001) {
        encoder.write(slice(original, offset, 700'001));
    }
    encoder.finish();
    return out.data;
}

Data unpack_in_pieces(const Data& packed, const Options& options) {
    PipeSource pipe(packed, 90'000);
    Decoder decoder(pipe, options);
    DataSink out;
    Data piece(300'000);
    while (const std::size_t size = decoder.read(piece)) {
        out.write(std::span(piece).first(size));
    }
    return out.data;
}

/// By the index, from a pipe, and with a Reader. Each is empty if it fails.
std::array<Data, 3> read_range(const Data& packed, Range range) {
    MemorySource in(packed);
    std::array<DataSink, 2> out;
    Data by_reader(range.length);
    error_of([&] { decompress_range(in, range, out[0], {.threads = 2}); });
    PipeSource pipe(packed, mib);
    Source& in_order = range.offset % 2 == 0 ? static_cast<Source&>(in) : pipe;
    error_of([&] { decompress_range_sequential(in_order, range, out[1]); });
    if (error_of([&] { by_reader.resize(Reader(in).read_at(range.offset, by_reader)); })) {
        by_reader.clear();
    }
    return {out[0].data, out[1].data, by_reader};
}

void check_range(const Data& packed, const Data& original, Range range) {
    CAPTURE(range.offset, range.length);
    for (const Data& part : read_range(packed, range)) {
        CHECK(same(part, slice(original, range.offset, range.length)));
    }
}

/// Returns what was lost, having checked every other byte.
Ranges check_salvage(const Data& damaged, Data original) {
    MemorySource in(damaged);
    DataSink out;
    const SalvageReport report = salvage(in, out);
    SalvageReader reader(in);
    CHECK(same(read_backwards(reader, 300'001), out.data));
    REQUIRE(out.data.size() == original.size());
    for (const Range range : report.lost) {
        std::ranges::fill(std::span(original).subspan(range.offset, range.length), std::byte{});
    }
    REQUIRE(same(out.data, original));
    CHECK(!report.intact);
    return report.lost;
}

/// A file that counts the bytes that are read out of order.
struct CountingFile final : Source {
    explicit CountingFile(const Data& data) : in(data) {}

    std::size_t read(std::span<std::byte> buffer) override { return in.read(buffer); }
    std::optional<std::uint64_t> reread_position() override { return in.reread_position(); }
    std::size_t reread_at(std::uint64_t position, std::span<std::byte> buffer) override {
        if (refuses_to_look_ahead && position > in.reread_position()) {
            throw std::runtime_error("not read yet");
        }
        reread_bytes += buffer.size();
        return in.reread_at(position, buffer);
    }

    MemorySource in;
    std::atomic<std::size_t> reread_bytes = 0;
    bool refuses_to_look_ahead = false;
};

} // namespace

TEST_CASE("a repeated file is stored once, in any alphabet") {
    for (const Data& file : {uniform(600'000), uniform(1'100'000, 2), prose(1'100'000)}) {
        const Data original = joined({file, file, file, file});
        const Data packed = pack(original);
        CHECK(packed.size() < pack(file).size() * 103 / 100);
        CHECK(same(unpack(packed, original.size()), original));
    }
}

TEST_CASE("far copies are the same bytes however they are written and read", "[threads]") {
    const Data original = snapshots(6);
    // The small windows make the ring go round, and cut sources in two.
    for (const std::uint64_t window : {default_window, std::uint64_t{2 * mib - 9000}}) {
        CAPTURE(window);
        const Data packed = pack(original, {.window = window});
        CHECK(copied_bytes(packed) > (window == default_window ? 90'000U : 15'000U));
        for (const unsigned threads : {1U, 3U}) {
            const Options options{.threads = threads, .window = window};
            PipeSource pipe(original, 200'000);
            DataSink piped;
            compress(pipe, piped, options);
            CHECK(same(piped.data, packed));
            MemorySource file(original);
            DataSink reread;
            compress(file, reread, options);
            CHECK(same(reread.data, packed));
            CHECK(same(pack(original, options), packed));
            CHECK(same(pack_in_pieces(original, options), packed));
            CHECK(same(unpack(packed, original.size(), options), original));
            CHECK(same(unpack_stream(packed, options), original));
            CHECK(same(unpack_in_pieces(packed, options), original));
        }
    }
}

TEST_CASE("a chunk can copy from one that is still on its way into the window", "[threads]") {
    // A chunk from a pipe is stored from front to back, so its end is the last to arrive.
    Data original;
    for (std::uint64_t seed = 1; seed <= 3; ++seed) {
        const Data fresh = uniform(mib, 256, seed);
        original = joined({original, fresh, padded(slice(fresh, mib - 20'000, 20'000))});
    }
    PipeSource pipe(original, mib);
    DataSink piped;
    compress(pipe, piped, {.threads = 3});
    CHECK(copied_bytes(piped.data) == 60'000);
    CHECK(same(piped.data, pack(original)));
}

TEST_CASE("a file that changes before it is read again gives no wrong copy") {
    /// Changes an early byte once the first chunk has been read.
    struct LiveFile final : Source {
        explicit LiveFile(Data content) : data(std::move(content)), in(data) {}

        std::size_t read(std::span<std::byte> buffer) override {
            const std::size_t size = in.read(buffer);
            if (in.reread_position() > mib + 100 && !std::exchange(has_changed, true)) {
                data[500] ^= std::byte{1};
            }
            return size;
        }
        std::optional<std::uint64_t> reread_position() override { return in.reread_position(); }
        std::size_t reread_at(std::uint64_t position, std::span<std::byte> buffer) override {
            return in.reread_at(position, buffer);
        }

        Data data;
        MemorySource in;
        bool has_changed = false;
    };
    const Data part = uniform(mib + 20'000);
    Data second = part;
    second[500] ^= std::byte{1}; // It matches the file only after the change.
    const Data original = joined({part, slice(second, 0, 30'000)});
    LiveFile file(original);
    DataSink out;
    compress(file, out);
    CHECK(same(unpack_stream(out.data), original));

    LiveFile packed(pack(original));
    DataSink restored;
    CHECK(error_of([&] { decompress(packed, restored); }) == ErrorCode::damaged);
    CHECK(same(restored.data, slice(original, 0, mib)));
}

TEST_CASE("short strings in common do not make the encoder read a chunk again") {
    Data original = uniform(2 * mib);
    const auto repeat = [&original](std::size_t from, std::size_t size) {
        std::ranges::copy(slice(original, from, size), &original[mib + from]);
    };
    // Of so many, some are sure to hold an anchor.
    for (std::size_t from = 10'000; from < mib - 10'000; from += 10'000) {
        repeat(from, 100);
    }
    for (const bool has_long_repeat : {false, true}) {
        CAPTURE(has_long_repeat);
        repeat(500'000, has_long_repeat ? 6'000 : 0);
        CountingFile file(original);
        DataSink out;
        compress(file, out);
        CHECK(same(out.data, pack(original)));
        CHECK(file.reread_bytes > 0);
        CHECK((file.reread_bytes >= mib) == has_long_repeat);
    }
}

TEST_CASE("repeats are found after many chunks without any") {
    Data original;
    for (std::uint64_t chunk = 0; chunk < 7; ++chunk) {
        original = joined({original, padded(uniform(200'000, 256, chunk + 1))});
    }
    // Both the source and the copies lie in chunks whose anchors are only sampled.
    Random random(1);
    const Data source = slice(original, 6 * mib, 200'000);
    for (std::size_t piece = 0; piece < 20; ++piece) {
        original = joined({original, uniform(1 + random.below(3'000), 256, 100 + piece),
                           slice(source, piece * 7 % 20 * 10'000, 10'000)});
    }
    CHECK(copied_bytes(pack(original)) > 190'000);
}

TEST_CASE("the decoder looks ahead for citations, and does without if it cannot") {
    // The first chunk is cited by the second, which starts the lookahead, and again by the last.
    const Data first = uniform(100'000);
    const Data third = uniform(100'000, 256, 3);
    const Data original = joined({padded(first), padded(first), padded(third),
                                  padded(uniform(100'000, 256, 4)), third, first});
    const Data packed = pack(original);
    REQUIRE(copied_bytes(packed) >= 300'000);
    for (const bool refuses : {false, true}) {
        CAPTURE(refuses);
        CountingFile file(packed);
        file.refuses_to_look_ahead = refuses;
        DataSink out;
        decompress(file, out);
        CHECK(same(out.data, original));
        // The first chunk comes before any sign of copies, so it is always decoded twice. The
        // third is too, if its citation cannot be seen coming.
        CHECK(file.reread_bytes / 100'000 == (refuses ? 2U : 1U));
    }
}

TEST_CASE("every set of kernels finds the same far copies") {
    const Data original = snapshots(3);
    const Data packed = pack(original);
    for (const detail::Kernels& set : detail::usable_kernels()) {
        const KernelScope scope(set);
        CHECK(same(pack(original), packed));
    }
}

TEST_CASE("the window counts own bytes, and nothing older is copied") {
    const Data file = uniform(mib);
    const Data other = uniform(mib, 256, 2);
    const Data original = joined({file, other, other, other, file});
    CHECK(copied_bytes(pack(original, {.window = 2 * mib})) == 3 * mib);
    CHECK(copied_bytes(pack(original, {.window = 2 * mib - 1000})) == 3 * mib - 1000);
    CHECK(copied_bytes(pack(original, {.window = mib})) == 2 * mib);
    CHECK(copied_bytes(pack(original, {.window = 0})) == 0);
}

TEST_CASE("a window above the limit is refused, unless the limit is raised") {
    const Data original = snapshots(2);
    const Data packed = pack(original, {.window = max_window});
    MemorySource in(packed);
    DataSink out;
    CHECK(read_info(in).window == max_window);
    CHECK(error_of([&] { unpack_stream(packed); }) == ErrorCode::window_limit);
    CHECK(error_of([&] { decompress_range(in, {mib, 9}, out); }) == ErrorCode::window_limit);
    CHECK(error_of([&] { survey(in); }) == ErrorCode::window_limit);
    CHECK(same(unpack_stream(packed, {.window_limit = max_window}), original));
    CHECK(!error_of([&] { unpack_stream(pack(original, {.window = default_window_limit})); }));
}

TEST_CASE("streams with different windows follow each other", "[threads]") {
    const Data part = snapshots(3);
    const Data packed = joined({pack(part), pack(part), pack(skewed(99)), pack(part, {Level::fast}),
                                pack(part, {.window = 2 * mib})});
    const Data original = joined({part, part, skewed(99), part, part});
    CHECK(same(unpack_stream(packed, {.threads = 3}), original));
    CHECK(same(unpack_in_pieces(packed, {.threads = 2}), original));
    check_range(packed, original, {2 * mib, 3 * mib});
}

TEST_CASE("a chunk cites no more than 32 others") {
    constexpr std::size_t sources = 34;
    constexpr std::size_t piece = 6000;
    Data original(sources * mib);
    for (std::size_t i = 0; i < sources; ++i) {
        const Data file = uniform(piece, 256, i);
        std::ranges::copy(file, &original[i * mib]);
        original.insert(original.end(), file.begin(), file.end());
    }
    const Data packed = pack(original);
    CHECK(copied_bytes(packed) / piece == 32);
    check_range(packed, original, {sources * mib, sources * piece});
}

TEST_CASE("a range needs only its chunk and those that it cites", "[threads]") {
    const Data file = uniform(mib);
    const Data original = joined({file, uniform(4 * mib, 256, 2), slice(file, 500), skewed(900)});
    Data packed = pack(original);
    CountingSource in(packed);
    DataSink out;
    CHECK(decompress_range(in, {5 * mib + 7, 4096}, out) == 4096);
    CHECK(in.bytes_read < mib + 150'000);

    packed[2 * mib] ^= std::byte{1};
    check_range(packed, original, {5 * mib + 7, mib});
    packed[1000] ^= std::byte{1};
    for (const Data& part : read_range(packed, {5 * mib + 7, 9})) {
        CHECK(part.empty());
    }
}

TEST_CASE("salvage loses a damaged chunk and the stretches copied from it, and no more") {
    const Data first = uniform(30'000, 256, 1);
    const Data second = uniform(30'000, 256, 2);
    const Data original = joined({padded(first), padded(joined({second, first, skewed(999)})),
                                  padded(joined({first, second}), 60'000)});
    const std::vector<Data> parts = cut_at_markers(pack(original));
    const auto with_hit_in = [&](std::size_t part, std::size_t offset) {
        std::vector<Data> p = parts;
        p[part][offset] ^= std::byte{4};
        return joined({p[0], p[1], p[2], p[3], p[4]});
    };
    CHECK(check_salvage(with_hit_in(0, 7), original).empty());
    CHECK(check_salvage(with_hit_in(1, 5000), original) ==
          Ranges{{0, mib}, {mib + 30'000, 30'000}, {2 * mib, 30'000}});
    CHECK(check_salvage(with_hit_in(2, 5000), original) ==
          Ranges{{mib, mib}, {2 * mib + 30'000, 30'000}});
    CHECK(check_salvage(with_hit_in(3, 50), original) == Ranges{{2 * mib, 60'000}});

    // A sound chunk of another stream, in the place of the one that is cited.
    const Data stranger = padded(second);
    CHECK(check_salvage(
              joined({parts[0], cut_at_markers(pack(stranger))[1], parts[2], parts[3], parts[4]}),
              joined({stranger, slice(original, mib)})) ==
          Ranges{{mib + 30'000, 30'000}, {2 * mib, 30'000}});
}

TEST_CASE("no changed byte makes decompress, a range or salvage give a wrong one") {
    const Data original = snapshots(3);
    const Data packed = pack(original);
    const std::vector<Data> parts = cut_at_markers(packed);
    Random random(3);
    for (std::size_t round = 0; round < 40; ++round) {
        // Mostly in the headers and the copies, which stand at the front of each chunk.
        const std::size_t part = 1 + random.below(3);
        std::size_t offset = random.below(round % 4 == 0 ? parts[part].size() : 130);
        for (std::size_t before = 0; before < part; ++before) {
            offset += parts[before].size();
        }
        CAPTURE(offset);
        Data damaged = packed;
        damaged[offset] ^= static_cast<std::byte>(1 + random.below(255));

        MemorySource in(damaged);
        DataSink out;
        if (!error_of([&] { decompress(in, out); })) {
            REQUIRE(same(out.data, original)); // Some bytes can be written in two ways.
            continue;
        }
        REQUIRE(same(out.data, slice(original, 0, out.data.size())));
        const Range range{(1 + round % 2) * mib + random.below(30'000), 20'000};
        for (const Data& read : read_range(damaged, range)) {
            REQUIRE(same(read, slice(original, range.offset, read.size())));
        }
        check_salvage(damaged, original);
    }
}

TEST_CASE("the max level has large chunks, with far copies, ranges and salvage") {
    if (!can_compress(Level::max)) {
        CHECK(error_of([] { pack({}, {Level::max}); }) == ErrorCode::invalid_argument);
        return;
    }
    const Data file = uniform(30'000);
    const Data original = joined({padded(file, 16 * mib), skewed(5000), file});
    Data packed = pack(original, {Level::max});
    MemorySource in(packed);
    CHECK(read_info(in).chunks == 2);
    CHECK(copied_bytes(packed) == file.size());
    CHECK(same(unpack_in_pieces(packed, {.threads = 2}), original));
    check_range(packed, original, {9 * mib, 9});
    check_range(packed, original, {16 * mib + 4000, 9000});
    packed[5000] ^= std::byte{1};
    CHECK(check_salvage(packed, original) == Ranges{{0, 16 * mib}, {16 * mib + 5000, 30'000}});
}
