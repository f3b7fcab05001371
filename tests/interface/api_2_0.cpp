// A program that uses what huff 2.0 added to the C++ API. It must compile and pass with every later
// release, so it is never changed to suit one.
#include <huff/huff.hpp>

#include <cstdio>
#include <cstdlib>
#include <vector>

namespace {

using Data = std::vector<std::byte>;

constexpr std::size_t mib = 1 << 20;

void expect(bool holds, const char* what) {
    if (!holds) {
        std::fprintf(stderr, "no longer true: %s\n", what);
        std::exit(EXIT_FAILURE);
    }
}

struct Collector final : huff::Sink {
    void write(std::span<const std::byte> bytes) override {
        data.insert(data.end(), bytes.begin(), bytes.end());
    }
    Data data;
};

struct Pipe final : huff::Source {
    explicit Pipe(const Data& data) : in(data) {}

    std::size_t read(std::span<std::byte> buffer) override { return in.read(buffer); }
    bool readable_within(std::chrono::milliseconds /*timeout*/) override { return true; }

    huff::MemorySource in;
};

/// Cannot read its second sector.
struct Disk final : huff::SeekableSource {
    explicit Disk(const Data& data) : in(data) {}

    std::uint64_t size() override { return in.size(); }
    std::size_t read_at(std::uint64_t offset, std::span<std::byte> buffer) override {
        if (offset < 1024 && offset + buffer.size() > 512) {
            throw huff::UnreadableError("bad sector");
        }
        return in.read_at(offset, buffer);
    }

    huff::MemorySource in;
};

Data noise(std::size_t size) {
    Data data(size);
    std::uint64_t state = 1;
    for (std::byte& byte : data) {
        state = state * 6364136223846793005 + 1;
        byte = static_cast<std::byte>(state >> 56);
    }
    return data;
}

void check_options() {
    const huff::Options options{huff::Level{6}, 2, huff::max_stride, 99, false};
    expect(options.threads == 2 && options.stride == 256 && options.max_output == 99 &&
               !options.matches,
           "the options keep their order");
    expect(huff::Level::fast == huff::Level{1} && huff::Level::normal == huff::Level{3} &&
               huff::Level::best == huff::Level{9},
           "the levels keep their numbers");
}

Data check_context(const Data& original) {
    huff::Context context({.threads = 2});
    context.set_options({.threads = context.options().threads, .matches = true});
    Data packed(huff::compress_bound(original.size()));
    packed.resize(context.compress(original, packed));
    Data restored(original.size());
    expect(context.decompress(packed, restored) == original.size() && restored == original,
           "spans");

    Pipe raw(original);
    Pipe coded(packed);
    huff::MemorySource file(packed);
    Collector streamed;
    Collector whole;
    Collector part;
    expect(context.compress(raw, streamed).compressed_bytes == packed.size() &&
               context.decompress(coded, whole).original_bytes == original.size() &&
               streamed.data == packed && whole.data == original,
           "sources and sinks");
    expect(context.decompress_range(file, {mib, 5}, part) == 5 && part.data[0] == original[mib],
           "ranges");
    {
        Collector pieces;
        huff::Encoder encoder(pieces, context);
        encoder.write(original);
        encoder.finish();
        expect(pieces.data == packed, "an encoder with a context");
    }
    huff::Decoder decoder(file, context);
    expect(decoder.read(restored) > 0, "a decoder with a context");
    return packed;
}

void check_salvage(Data packed) {
    packed.push_back(std::byte{'?'});
    Disk disk(packed);
    Collector out;
    const huff::SalvageReport report = huff::salvage(disk, out);
    expect(report.lost == std::vector<huff::Range>{{0, mib}} &&
               report.unreadable == std::vector<huff::Range>{{512, 512}} &&
               report.trailing_bytes == 1 && report.newer_format.empty(),
           "salvage reads around a bad sector");
}

} // namespace

int main() {
    check_options();
    check_salvage(check_context(noise(mib + 5000)));
}
