// Salvage restores every intact chunk in its place, and never reports wrong bytes as good.
#include "support/catch.hpp"
#include "support/chunks.hpp"
#include "support/codec.hpp"

#include "stream/salvage/finder.hpp"

using namespace huff;
using namespace huff::test;

namespace {

using Ranges = std::vector<Range>;
using Offsets = std::vector<std::uint64_t>;

struct Salvaged : SalvageReport {
    Data data;
};

Salvaged salvage_from(SeekableSource& in) {
    DataSink out;
    SalvageReport report = salvage(in, out);
    REQUIRE(report.output_bytes == out.data.size());
    return {std::move(report), std::move(out.data)};
}

Salvaged salvage_of(const Data& packed) {
    MemorySource in(packed);
    Salvaged salvaged = salvage_from(in);

    // The same bytes must come on demand.
    SalvageReader reader(in);
    REQUIRE(reader.size() == salvaged.data.size());
    REQUIRE(reader.report().lost == salvaged.lost);
    REQUIRE(reader.report().intact == salvaged.intact);
    REQUIRE(same(read_backwards(reader, 700'001), salvaged.data));
    return salvaged;
}

/// Throws `error` at any read that touches `bad`, once `good_reads` of them have succeeded.
template <class Exception>
struct FailingDisk final : SeekableSource {
    FailingDisk(const Data& data, Range bad_range, Exception thrown, int reads = 0)
        : in(data), bad(bad_range), error(std::move(thrown)), good_reads(reads) {}

    std::uint64_t size() override { return in.size(); }
    std::size_t read_at(std::uint64_t offset, std::span<std::byte> buffer) override {
        if (offset < bad.offset + bad.length && offset + buffer.size() > bad.offset &&
            good_reads-- <= 0) {
            throw Exception(error);
        }
        return in.read_at(offset, buffer);
    }

    MemorySource in;
    Range bad;
    Exception error;
    int good_reads;
};

constexpr std::size_t descriptor = 4;
constexpr std::byte unknown_version{0xE0};
constexpr std::byte unknown_kind{0x0F};

Data with_unknown_version(Data packed) {
    packed[descriptor] |= unknown_version;
    return packed;
}

Data blanked(Data data, const Ranges& ranges, std::byte filler = {}) {
    for (const Range range : ranges) {
        std::ranges::fill(std::span(data).subspan(range.offset, range.length), filler);
    }
    return data;
}

void check_salvage(const Data& damaged, const Data& original, const Ranges& lost,
                   const Offsets& unknown_gaps = {}) {
    const Salvaged result = salvage_of(damaged);
    CHECK(!result.intact);
    CHECK(result.lost == lost);
    CHECK(result.unknown_gaps == unknown_gaps);
    CHECK(same(result.data, blanked(original, lost)));
}

struct FourChunks {
    Data original = skewed(3 * mib + 5000);
    Data packed = pack(original);
    std::vector<Data> parts = cut_at_markers(packed);

    [[nodiscard]] std::size_t start_of(std::size_t chunk) const {
        std::size_t offset = 0;
        for (std::size_t part = 0; part <= chunk; ++part) {
            offset += parts[part].size();
        }
        return offset;
    }
    [[nodiscard]] Data hit(std::size_t offset, std::size_t size) const {
        return blanked(packed, {{offset, size}}, std::byte{0x55});
    }
    [[nodiscard]] Data with_unknown_kind_in(std::initializer_list<std::size_t> chunks) const {
        Data changed = packed;
        for (const std::size_t chunk : chunks) {
            changed[start_of(chunk) + detail::ChunkHeader::marked_size] |= unknown_kind;
        }
        return changed;
    }
};

} // namespace

TEST_CASE("intact input is restored and reported as such") {
    const Data small = skewed(700);
    const Data large = runs(2 * mib);
    const Salvaged result =
        salvage_of(joined({pack(small), Data(5), pack({}), pack_single_tree(large), Data(2)}));
    CHECK((result.intact && result.lost.empty() && result.unknown_gaps.empty()));
    CHECK(same(result.data, joined({small, large})));
    CHECK(error_of([&] { salvage_of(small); }) == ErrorCode::not_huff);
    CHECK(error_of([&] { salvage_of({}); }) == ErrorCode::empty_input);
}

TEST_CASE("overwritten bytes lose only the chunks they touch") {
    const FourChunks file;
    check_salvage(file.hit(0, 5), file.original, {});
    check_salvage(file.hit(0, 4096), file.original, {{0, mib}});
    check_salvage(file.hit(file.start_of(1) + 9, 1), file.original, {{mib, mib}});
    check_salvage(file.hit(file.start_of(1) + 900, 4), file.original, {{mib, mib}});
    check_salvage(file.hit(file.start_of(2) - 50, 100), file.original, {{mib, 2 * mib}});
    check_salvage(file.hit(file.start_of(3), 50), file.original, {{3 * mib, 5000}});
    check_salvage(file.hit(file.start_of(4), 30), file.original, {});
}

TEST_CASE("chunks keep their places when bytes are lost, added or reordered") {
    const FourChunks file;
    const auto spliced = [&](std::size_t offset, std::size_t removed, const Data& added) {
        return joined({slice(file.packed, 0, offset), added, slice(file.packed, offset + removed)});
    };
    check_salvage(spliced(file.start_of(1) + 900, 7000, {}), file.original, {{mib, mib}});
    check_salvage(spliced(file.start_of(1) + 900, 0, uniform(2 * mib)), file.original,
                  {{mib, mib}});
    check_salvage(spliced(file.start_of(1) - 900, 2000, {}), file.original, {{0, 2 * mib}});
    check_salvage(spliced(file.start_of(1) - 9, file.parts[2].size(), {}), file.original,
                  {{0, 2 * mib}});
    check_salvage(spliced(file.start_of(2), 0, uniform(99)), file.original, {});
    check_salvage(spliced(0, file.start_of(1) + 5, {}), file.original, {{0, 2 * mib}});
    const std::vector<Data>& p = file.parts;
    check_salvage(joined({p[0], p[1], p[3], p[4], p[5]}), file.original, {{mib, mib}});
    check_salvage(joined({p[0], p[3], p[2], p[2], p[1], p[4], p[5]}), file.original, {});
}

TEST_CASE("a cut stream gives its whole chunks, and says that more is missing") {
    const FourChunks file;
    const Data two_chunks = slice(file.original, 0, 2 * mib);
    const Data cut = slice(file.packed, 0, file.start_of(2) + 500);
    check_salvage(cut, two_chunks, {}, {2 * mib});
    check_salvage(slice(file.packed, 0, file.start_of(2)), two_chunks, {}, {2 * mib});
    check_salvage(slice(file.packed, 0, file.start_of(4) - 1), file.original, {{3 * mib, 5000}});
    check_salvage(joined({cut, file.packed}), joined({two_chunks, file.original}), {}, {2 * mib});
    check_salvage(joined({cut, pack(skewed(99))}), joined({two_chunks, skewed(99)}), {}, {2 * mib});
}

TEST_CASE("one hit anywhere in a short stream leaves its neighbours in place") {
    const Data before = skewed(300, 1);
    const Data middle = skewed(400, 2);
    const Data after = skewed(500, 3);
    const Data original = joined({before, middle, after});
    for (const Data& packed : {pack(middle), pack_single_tree(middle)}) {
        for (std::size_t offset = 0; offset < packed.size(); ++offset) {
            CAPTURE(offset);
            Data damaged = packed;
            damaged[offset] ^= std::byte{0x41};
            const Salvaged result = salvage_of(joined({pack(before), damaged, pack(after)}));
            const bool only_framing = offset < 5 || offset >= packed.size() - 4;
            REQUIRE((!only_framing || result.lost.empty()));
            REQUIRE((result.lost.empty() || result.lost == Ranges{{300, 400}}));
            REQUIRE(result.unknown_gaps.empty());
            REQUIRE(same(result.data, blanked(original, result.lost)));
        }
    }
    check_salvage(joined({pack(before), uniform(200), pack(after)}), joined({before, after}), {},
                  {300});
}

TEST_CASE("huff data inside a damaged chunk is not mistaken for the outer stream's") {
    const Data inner = joined({pack(uniform(900)), pack(runs(5 * mib)), pack(skewed(800))});
    const Data filled = joined({uniform(5000), inner, uniform(mib - 5000 - inner.size())});
    const Data original = joined({filled, filled, filled});
    const Data packed = pack(original, {Level::fast});
    REQUIRE(blocks_of_kind(packed, "stored") == 3);
    const std::size_t second = 5 + 36 + mib;
    const std::byte junk{0x55};
    check_salvage(blanked(packed, {{0, 100}}, junk), original, {{0, mib}});
    check_salvage(blanked(packed, {{second, 100}}, junk), original, {{mib, mib}});
    check_salvage(blanked(packed, {{second + 100, 9}}, junk), original, {{mib, mib}});
    check_salvage(slice(packed, 0, second + mib / 2), filled, {}, {mib});

    const Data small = slice(filled, 0, mib / 2);
    check_salvage(blanked(pack(small, {Level::fast}), {{0, 100}}, junk), small, {{0, mib / 2}});
    check_salvage(blanked(pack(small, {Level::fast}), {{50, 9}}, junk), small, {{0, mib / 2}});
}

TEST_CASE("false chunk starts cost work in proportion to the input") {
    const FourChunks file;
    Data flood;
    const Data false_start = slice(cut_at_markers(pack(uniform(mib)))[1], 0, 37);
    while (flood.size() < 2 * mib) {
        flood.insert(flood.end(), false_start.begin(), false_start.end());
    }
    const Data input = joined({flood, file.packed});
    CountingSource in(input);
    DataSink out;
    salvage(in, out);
    CHECK(in.bytes_read < 500 * input.size()); // Trying every start would read 15,000 times.
    REQUIRE(out.data.size() >= file.original.size());
    CHECK(same(slice(out.data, out.data.size() - file.original.size()), file.original));
}

TEST_CASE("salvage refuses a newer format, and writes nothing") {
    const FourChunks file;
    Data short_stream = pack(skewed(100));
    short_stream[11] |= unknown_kind;
    const Data other_framing =
        with_unknown_version(joined({slice(file.packed, 0, 5), uniform(99)}));
    for (const Data& newer : {short_stream, other_framing, file.with_unknown_kind_in({0, 1, 2, 3}),
                              with_unknown_version(file.with_unknown_kind_in({0, 1, 3}))}) {
        MemorySource in(newer);
        DataSink out;
        CHECK(error_of([&] { salvage(in, out); }) == ErrorCode::newer_format);
        CHECK(out.data.empty());
    }
    const Salvaged result = salvage_of(joined({file.packed, Data(3), other_framing}));
    CHECK(same(result.data, file.original));
    CHECK(result.unknown_gaps == Offsets{file.original.size()});
    CHECK(result.newer_format.find("newer huff") != std::string::npos);
}

TEST_CASE("a hit on a version or a kind is reported, and costs no other chunk") {
    const FourChunks file;
    const auto check = [&](const Data& damaged, const Ranges& lost, const char* unknown) {
        check_salvage(damaged, file.original, lost);
        CHECK(salvage_of(damaged).newer_format.find(unknown) != std::string::npos);
    };
    check(with_unknown_version(file.packed), {}, "version");
    check(file.with_unknown_kind_in({0, 1, 2}), {{0, 3 * mib}}, "kind 15");
    check(with_unknown_version(file.with_unknown_kind_in({1})), {{mib, mib}}, "version");
    CHECK(salvage_of(file.hit(file.start_of(1) + 9, 1)).newer_format.empty());
}

TEST_CASE("a body with a stretch missing is not taken for a newer format") {
    const FourChunks file;
    const Data changed = file.with_unknown_kind_in({1});
    const std::size_t inside = file.start_of(1) + 900;
    const Salvaged result =
        salvage_of(joined({slice(changed, 0, inside), slice(changed, inside + 7000)}));
    CHECK(result.lost == Ranges{{mib, mib}});
    CHECK(result.newer_format.empty());
}

TEST_CASE("a version that is too low costs nothing, and is intact only if it decodes") {
    for (const std::size_t copies : {9U, 400U}) {
        const Data original = copies_of(uniform(3000), copies);
        Data packed = pack(original);
        packed[descriptor] = (packed[descriptor] & std::byte{0x0F}) | std::byte{0x10};
        const Salvaged result = salvage_of(packed);
        CHECK(same(result.data, original));
        CHECK(result.intact == !error_of([&] { unpack_stream(packed); }));
    }
}

TEST_CASE("bytes after the last stream are counted, and are no loss") {
    for (const Data& original : {skewed(300), runs(mib + 5)}) {
        const Data packed = pack(original);
        for (const Data& after : {from_text("\n"), joined({Data(4), uniform(5000), Data(4)})}) {
            check_salvage(joined({packed, after}), original, {});
            CHECK(salvage_of(joined({packed, after})).trailing_bytes == after.size());
        }
        CHECK(salvage_of(joined({packed, Data(9)})).trailing_bytes == 0);
        for (const Range hit : {Range{0, 2}, Range{1, 3}}) { // A cut stream with a damaged magic.
            const Data cut = blanked(slice(packed, 0, 8), {hit}, std::byte{0x55});
            check_salvage(joined({packed, cut}), original, {}, {original.size()});
        }
        for (const Data& remnant : {slice(packed, 0, 1), slice(packed, 0, 5)}) {
            for (const Data& between : {Data{}, Data(3), from_text("\n")}) {
                const Data cut = joined({packed, between, remnant});
                check_salvage(cut, original, {}, {original.size()});
                CHECK(salvage_of(cut).trailing_bytes == 0);
            }
        }
    }
}

TEST_CASE("salvage reads around bad sectors") {
    const FourChunks file;
    const UnreadableError error("bad sector");
    const Range bad{(file.start_of(1) / 512 + 20) * 512, 3 * 512};
    for (const int good_reads : {0, 1}) { // With one, it fails only when it is to be written.
        FailingDisk disk(file.packed, bad, error, good_reads);
        const Salvaged result = salvage_from(disk);
        CHECK(!result.intact);
        CHECK(result.unreadable == Ranges{bad});
        CHECK(result.lost == Ranges{{mib, mib}});
        CHECK(same(result.data, blanked(file.original, result.lost)));
        CHECK(disk.good_reads > -10); // No sector is tried over and over.
    }
    FailingDisk dead(file.packed, {0, file.packed.size()}, error);
    CHECK_THROWS_AS(salvage_from(dead), UnreadableError);
}

TEST_CASE("short streams in a bad sector are never taken for padding or trailing bytes") {
    const Data part = uniform(111);
    const Data packed = copies_of(pack(part), 40);
    REQUIRE(pack(part).size() == 124);
    const Data aligned = copies_of(joined({pack(part), Data(4)}), 40);
    for (const std::size_t sector : {0U, 5U, 9U}) {
        FailingDisk disk(aligned, {sector * 512, 512}, UnreadableError("bad sector"));
        const Salvaged result = salvage_from(disk);
        CHECK(same(result.data, copies_of(part, 36)));
        CHECK(result.unknown_gaps == Offsets{sector * 4 * part.size()});
        CHECK(result.trailing_bytes == 0);
    }
    for (int good_reads = 0; good_reads < 6; ++good_reads) {
        FailingDisk disk(packed, {2048, 512}, UnreadableError("bad sector"), good_reads);
        const Salvaged result = salvage_from(disk);
        const Data expected =
            blanked(slice(copies_of(part, 40), 0, result.data.size()), result.lost);
        CHECK(same(result.data, expected));
        CHECK((result.data.size() == 40 * part.size() || !result.unknown_gaps.empty()));
    }
}

TEST_CASE("any other exception of the source ends salvage") {
    const FourChunks file;
    const Range bad{file.start_of(1) + 20'000, 1};
    FailingDisk plain(file.packed, bad, std::runtime_error("gone"));
    CHECK_THROWS_WITH(salvage_from(plain), "gone");
    FailingDisk nested(file.packed, bad, Error(ErrorCode::damaged, "an inner reader failed"));
    CHECK_THROWS_WITH(salvage_from(nested), "an inner reader failed");
}

TEST_CASE("many tiny streams take few findings, and keep their places around damage") {
    const Data part = uniform(60, 2);
    const Data stream = pack_single_tree(part);
    Data packed = copies_of(stream, 3000);
    packed[1000 * stream.size() + stream.size() - 4] ^= std::byte{1};
    MemorySource in(packed);
    CHECK(detail::search_input(in).list.size() < 20);
    check_salvage(packed, copies_of(part, 3000), {{1000 * part.size(), part.size()}});
}

TEST_CASE("a SalvageReader gives no zeros for a chunk that fails only after its report") {
    const FourChunks file;
    FailingDisk disk(file.packed, {file.packed.size() / 2, 1}, UnreadableError("worn"), 1000);
    SalvageReader reader(disk);
    REQUIRE(reader.report().intact);
    disk.good_reads = 0;
    Data all(file.original.size() + 1);
    CHECK(error_of([&] { reader.read_at(0, all); }) == ErrorCode::damaged);
    CHECK(reader.read_at(3 * mib, all) == 5000);
    CHECK(same(slice(all, 0, 5000), slice(file.original, 3 * mib)));
}
