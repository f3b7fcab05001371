// A program written against huff 1.0 that uses all of its API. It must compile and pass with every
// later release, so it is never changed to suit one.
#include <huff/error.hpp>
#include <huff/huff.hpp>
#include <huff/info.hpp>
#include <huff/io.hpp>
#include <huff/options.hpp>
#include <huff/range.hpp>
#include <huff/salvage.hpp>
#include <huff/stream.hpp>
#include <huff/tree.hpp>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <vector>

namespace {

using Data = std::vector<std::byte>;
using huff::ErrorCode;

constexpr std::size_t mib = 1 << 20;

void expect(bool holds, const char* what) {
    if (!holds) {
        std::fprintf(stderr, "no longer true: %s\n", what);
        std::exit(EXIT_FAILURE);
    }
}

template <class Call>
void expect_error(ErrorCode code, int number, Call call) {
    expect(static_cast<int>(code) == number, "error codes keep their numbers");
    try {
        call();
    } catch (const std::runtime_error& failure) {
        const auto* const error = dynamic_cast<const huff::Error*>(&failure);
        return expect(error != nullptr && error->code() == code && *error->what() != '\0',
                      "a failure has its code and a message");
    }
    expect(false, "a bad call throws");
}

struct Collector final : huff::Sink {
    void write(std::span<const std::byte> bytes) override {
        data.insert(data.end(), bytes.begin(), bytes.end());
    }
    Data data;
};

struct Pipe final : huff::Source {
    explicit Pipe(const Data& data) : in(data) {}
    std::size_t read(std::span<std::byte> buffer) override {
        return in.read(buffer.first(std::min<std::size_t>(buffer.size(), 5000)));
    }
    huff::MemorySource in;
};

/// Never gives the same byte twice.
struct Restless final : huff::SeekableSource {
    std::uint64_t size() override { return 1; }
    std::size_t read_at(std::uint64_t offset, std::span<std::byte> buffer) override {
        buffer[0] = static_cast<std::byte>(++reads);
        return offset == 0 ? 1 : 0;
    }
    int reads = 0;
};

struct Unplugged final : huff::SeekableSource {
    std::uint64_t size() override { return 100; }
    std::size_t read_at(std::uint64_t /*offset*/, std::span<std::byte> /*buffer*/) override {
        throw std::range_error("unplugged");
    }
};

Data letters(std::size_t size) {
    std::minstd_rand random;
    Data data(size);
    std::ranges::generate(data, [&] { return static_cast<std::byte>('a' + random() % 13); });
    return data;
}

Data part(const Data& data, std::size_t offset, std::size_t size) {
    const auto bytes = std::span(data).subspan(offset, size);
    return {bytes.begin(), bytes.end()};
}

Data pack(const Data& data, const huff::Options& options = {}) {
    Data packed(huff::compress_bound(data.size()));
    packed.resize(huff::compress(data, packed, options));
    return packed;
}

Data unpack(const Data& packed, std::size_t size, const huff::Options& options = {}) {
    Data data(size);
    data.resize(huff::decompress(packed, data, options));
    return data;
}

void use_options() {
    const Data data = letters(20'000);
    const huff::Options defaults;
    expect(defaults.level == huff::Level::normal && defaults.threads == 1 && defaults.stride == 0 &&
               defaults.max_output == huff::unlimited,
           "the defaults");
    expect(huff::Level::fast < huff::Level::normal && huff::Level::normal < huff::Level::best,
           "levels are in order");
    expect(pack(data, {huff::Level{}}) == pack(data, {huff::Level::fast}), "Level{} is fast");
    for (const huff::Options& options :
         {huff::Options{huff::Level::best, 0, 16, huff::unlimited},
          huff::Options{.level = huff::Level::fast, .threads = 2}, huff::Options{.stride = 1},
          huff::Options{.stride = huff::max_stride}}) {
        const Data packed = pack(data, options);
        expect(unpack(packed, huff::decompressed_size(packed)) == data, "data comes back");
    }
    expect(huff::compress_bound(20'000) == 20'022, "the bound");
    expect(!huff::version().empty() && !huff::kernel_name().empty() && huff::usable_cores() >= 1,
           "the library describes itself");
}

void use_streams(const Data& data, const Data& packed) {
    Pipe raw(data);
    Pipe coded(packed);
    std::array<Collector, 4> out;
    const huff::Totals totals = huff::compress(raw, out[0], {.threads = 2});
    expect(out[0].data == packed && totals.original_bytes == data.size() &&
               totals.compressed_bytes == packed.size(),
           "a Source compresses as a span does");
    expect(huff::decompress(coded, out[1]).original_bytes == data.size() && out[1].data == data,
           "a Source decompresses");

    huff::Encoder encoder(out[2], {});
    static_cast<huff::Sink&>(encoder).write(data);
    expect(encoder.finish().compressed_bytes == packed.size() && out[2].data == packed, "Encoder");

    huff::MemorySource in(packed);
    huff::Decoder decoder(in, {});
    Data start(10);
    expect(static_cast<huff::Source&>(decoder).read(start) == 10 && start == part(data, 0, 10),
           "Decoder");

    huff::MemorySource whole(data);
    huff::compress_single_tree(whole, out[3]);
    expect(unpack(out[3].data, data.size()) == data, "a single tree decodes");
}

void use_ranges_and_info(const Data& data, const Data& packed) {
    const huff::Range range{.offset = mib - 5, .length = 10};
    expect(huff::Range{} == huff::Range{0, huff::unlimited}, "a Range defaults to everything");
    huff::MemorySource in(packed);
    std::array pipes{Pipe(packed), Pipe(packed), Pipe(packed)};
    std::array<Collector, 2> out;
    huff::Reader reader(in);
    Data read(10);
    expect(huff::decompress_range(in, range, out[0]) == 10 &&
               huff::decompress_range_sequential(pipes[0], range, out[1]) == 10 &&
               reader.read_at(range.offset, read) == 10 && reader.size() == data.size(),
           "ranges have their sizes");
    expect(read == part(data, mib - 5, 10) && out[0].data == read && out[1].data == read,
           "ranges have their bytes");

    const huff::Info surveyed = huff::survey(pipes[1]);
    for (const huff::Info& info :
         {huff::read_info(in), huff::read_info_sequential(pipes[2]), surveyed}) {
        expect(info.original_bytes == data.size() && info.compressed_bytes == packed.size() &&
                   info.streams == 1 && info.chunks == 2,
               "Info");
    }
    const huff::BlockUsage& usage = surveyed.blocks.at(0);
    expect(!usage.kind.empty() && usage.blocks > 0 && usage.original_bytes > 0 &&
               usage.compressed_bytes > 0,
           "BlockUsage");
    expect(huff::has_magic(part(packed, 0, huff::magic_size)) && !huff::has_magic(data), "magic");
}

void use_salvage(const Data& data, Data packed) {
    packed[5000] ^= std::byte{1};
    huff::MemorySource in(packed);
    Collector out;
    const huff::SalvageReport report = huff::salvage(in, out, {});
    expect(!report.intact && report.output_bytes == data.size() && report.unknown_gaps.empty() &&
               report.lost == std::vector<huff::Range>{{0, mib}} &&
               part(out.data, mib, 99) == part(data, mib, 99),
           "salvage keeps the good chunk");
    const huff::SalvageReport by_position{0, {}, {}, true};
    expect(by_position.intact, "the report keeps its order");
    try {
        Unplugged disk;
        huff::salvage(disk, out);
        expect(false, "a source's exception ends salvage");
    } catch (const std::range_error&) {
    }
}

void use_errors() {
    const Data data = letters(5);
    const Data packed = pack(data);
    const auto changed = [&](std::size_t offset) {
        Data copy = packed;
        copy.resize(std::max(copy.size(), offset + 1));
        copy[offset] ^= std::byte{0xC0};
        return copy;
    };
    huff::MemorySource in(packed);
    Restless restless;
    Collector out;
    expect_error(ErrorCode::empty_input, 1, [&] { unpack({}, 5); });
    expect_error(ErrorCode::not_huff, 2, [&] { unpack(data, 5); });
    expect_error(ErrorCode::newer_format, 3, [&] { unpack(changed(4), 5); });
    expect_error(ErrorCode::truncated, 4, [&] { unpack(part(packed, 0, 9), 5); });
    expect_error(ErrorCode::damaged, 5, [&] { unpack(changed(8), 5); });
    expect_error(ErrorCode::trailing_data, 6, [&] { unpack(changed(packed.size()), 5); });
    expect_error(ErrorCode::output_too_small, 7, [&] { unpack(packed, 4); });
    expect_error(ErrorCode::output_limit, 8, [&] { unpack(packed, 5, {.max_output = 4}); });
    expect_error(ErrorCode::out_of_range, 9, [&] { huff::decompress_range(in, {6}, out); });
    expect_error(ErrorCode::input_changed, 10, [&] { huff::compress_single_tree(restless, out); });
    expect_error(ErrorCode::invalid_argument, 11,
                 [&] { pack(data, {.stride = huff::max_stride + 1}); });
    expect_error(ErrorCode::damaged, 5, [] { throw huff::Error(ErrorCode::damaged, "mine"); });
}

void use_trees() {
    huff::ByteCounts counts{};
    huff::count_bytes(std::as_bytes(std::span(std::string_view("aaaabbc"))), counts);
    const huff::Tree tree = huff::build_tree(counts);
    const huff::Tree::Node root = 4;
    expect(tree.leaf_count == 3 && tree.node_count == 5 && tree.weight[root] == 7 &&
               tree.parent[root] == huff::Tree::none && tree.left[root] == 3 &&
               tree.byte[tree.right[root]] == 'a',
           "the tree");
    const huff::Codebook codes = huff::build_codebook(counts);
    const huff::Codeword rarest = codes['c'];
    expect(codes['a'].length == 1 && rarest.length == 2 && rarest.bits == 3, "the codes");
    static_assert(huff::alphabet_size == 256 && huff::Tree::max_nodes == 511 &&
                  huff::max_code_length == 32);
}

} // namespace

int main() try {
    const Data data = letters(mib + 1000);
    const Data packed = pack(data);
    use_options();
    use_streams(data, packed);
    use_ranges_and_info(data, packed);
    use_salvage(data, packed);
    use_errors();
    use_trees();
} catch (const std::exception& failure) {
    expect(false, failure.what());
}
