// A program that uses what huff 3.0 added to the C++ API. It must compile and pass with every later
// release, so it is never changed to suit one.
#include <huff/append.hpp>
#include <huff/huff.hpp>

#include <algorithm>
#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

namespace {

using Data = std::vector<std::byte>;
using huff::ErrorCode;

constexpr std::size_t mib = 1 << 20;

static_assert(huff::Level::max == huff::Level{10} && ErrorCode::window_limit == ErrorCode{12});
static_assert(huff::newest_format >= 3 && huff::max_window >= 2048 * mib);
static_assert(huff::default_window == 64 * mib && huff::default_window_limit == 128 * mib);
static_assert(std::is_convertible_v<huff::WindowMemoryError*, std::bad_alloc*>);
static_assert(noexcept(huff::can_compress(huff::Level::max)));
static_assert(noexcept(huff::usable_memory()));

void expect(bool holds, const char* what) {
    if (!holds) {
        std::fprintf(stderr, "no longer true: %s\n", what);
        std::exit(EXIT_FAILURE);
    }
}

template <class Call>
bool fails_with(ErrorCode code, Call call) {
    try {
        call();
    } catch (const huff::Error& error) {
        return error.code() == code;
    }
    return false;
}

struct Collector final : huff::Sink {
    void write(std::span<const std::byte> bytes) override {
        data.insert(data.end(), bytes.begin(), bytes.end());
    }
    Data data;
};

struct File final : huff::Source {
    explicit File(const Data& data) : in(data) {}

    std::size_t read(std::span<std::byte> buffer) override { return in.read(buffer); }
    std::optional<std::uint64_t> reread_position() override { return in.reread_position(); }
    std::size_t reread_at(std::uint64_t position, std::span<std::byte> buffer) override {
        was_reread = true;
        return in.reread_at(position, buffer);
    }

    huff::MemorySource in;
    std::atomic<bool> was_reread = false;
};

Data bytes_of(const std::string& text) {
    const auto bytes = std::as_bytes(std::span(text));
    return {bytes.begin(), bytes.end()};
}

Data table() {
    std::minstd_rand random;
    std::string text;
    for (unsigned row = 0; row < 3000; ++row) {
        text += std::to_string(1'700'000'000 + 7 * row) + ',' + std::to_string(random() % 9000);
        text += random() % 2 == 0 ? ",open\n" : ",closed\n";
    }
    return bytes_of(text);
}

/// This passes for x86-64 code that calls 16 functions from many places.
Data code() {
    std::minstd_rand random;
    std::string text;
    while (text.size() < 80'000) {
        for (int move = 0; move < 9; ++move) {
            text += {'\x48', '\x89', static_cast<char>(192 + random() % 8)};
        }
        text += '\xE8';
        const std::uint64_t distance = 4096 * (random() % 16) - (text.size() + 4);
        for (const int shift : {0, 8, 16, 24}) {
            text += static_cast<char>(distance >> shift);
        }
    }
    return bytes_of(text);
}

/// Its second chunk repeats the noise that starts the first.
Data twice() {
    constexpr std::size_t repeated = 50'000;
    std::minstd_rand random;
    Data data(mib + repeated);
    for (std::size_t at = 0; at < repeated; ++at) {
        data[at] = data[mib + at] = static_cast<std::byte>(random());
    }
    return data;
}

Data compressed(const Data& data, const huff::Options& options = {}) {
    Data packed(huff::compress_bound(data.size()));
    packed.resize(huff::compress(data, packed, options));
    return packed;
}

Data restored(const Data& packed, const huff::Options& options = {}) {
    huff::MemorySource in(packed);
    Collector out;
    huff::decompress(in, out, options);
    return out.data;
}

huff::Info surveyed(const Data& packed) {
    huff::MemorySource in(packed);
    return huff::survey(in);
}

bool uses(const huff::Info& info, std::string_view kind) {
    return std::any_of(info.blocks.begin(), info.blocks.end(),
                       [&](const huff::BlockUsage& usage) { return usage.kind == kind; });
}

void check_fields() {
    const huff::Options options{huff::Level::max, 1, 0, 99, true, 3, 4, 5, 6, true};
    expect(options.format == 3 && options.window == 4 && options.window_limit == 5 &&
               options.item_size == 6 && options.stop_at_end,
           "the options keep their order");
    const huff::Options usual;
    expect(usual.format == 0 && usual.window == huff::default_window &&
               usual.window_limit == huff::default_window_limit && usual.item_size == 0 &&
               !usual.stop_at_end,
           "the options keep their defaults");
    const huff::Info info{0, 0, 0, 0, {}, 1, {huff::BlockUsage{}}, huff::TableShape{2, 3, 4, 5}};
    expect(info.window == 1 && info.blocks_in_calls.size() == 1 && info.table.original_bytes == 2 &&
               info.table.numbers == 3 && info.table.repeated_values == 4 && info.table.text == 5,
           "Info keeps its order");
    const huff::KeptPart kept{1, 2, Data(3)};
    expect(kept.original_bytes == 1 && kept.compressed_bytes == 2 && kept.ending.size() == 3,
           "KeptPart keeps its order");
    expect(*huff::WindowMemoryError().what() != '\0' && huff::usable_memory() > mib, "memory");
}

void check_methods(const Data& text) {
    const huff::Info info = surveyed(compressed(text));
    expect(uses(info, "columns") && info.table.original_bytes > 0 && info.table.numbers > 0,
           "a table is cut into columns");
    const huff::Info program = surveyed(compressed(code()));
    expect(uses(program, "calls") && !program.blocks_in_calls.empty(), "calls are filtered");
    for (const unsigned format : {1U, 2U, 3U}) {
        const Data packed = compressed(text, {.format = format, .item_size = 4});
        expect(std::to_integer<unsigned>(packed[4]) >> 4 == format && restored(packed) == text,
               "each format is written");
    }
    const auto at_max = [&](unsigned format) {
        return compressed(text, {.level = huff::Level::max, .format = format});
    };
    expect(huff::can_compress(huff::Level::best), "every build writes level 9");
    expect(huff::can_compress(huff::Level::max)
               ? restored(at_max(3)) == text
               : fails_with(ErrorCode::invalid_argument, [&] { at_max(3); }),
           "can_compress tells whether level 10 is written");
    expect(fails_with(ErrorCode::invalid_argument, [&] { at_max(2); }), "level 10 needs format 3");
}

void check_window(const Data& original) {
    const Data packed = compressed(original, {.window = 256 * mib});
    expect(fails_with(ErrorCode::window_limit, [&] { restored(packed); }) &&
               fails_with(ErrorCode::window_limit, [&] { surveyed(packed); }),
           "a large window needs a larger limit");
    huff::MemorySource in(packed);
    expect(huff::read_info(in).window == 256 * mib &&
               uses(huff::survey_within(in, 256 * mib), "far"),
           "the window and its copies are reported");
    expect(surveyed(compressed(original, {.window = 0})).window == 0, "there may be no window");
    File file(packed);
    Collector out;
    huff::decompress(file, out, {.window_limit = 256 * mib});
    expect(out.data == original && file.was_reread, "a source that can go back is read again");
}

void check_messages(const Data& text) {
    Collector out;
    huff::Encoder encoder(out);
    encoder.write(text);
    encoder.flush();
    huff::MemorySource so_far(out.data);
    Collector seen;
    expect(fails_with(ErrorCode::truncated, [&] { huff::decompress(so_far, seen); }) &&
               seen.data == text,
           "a flush hands over everything, and is not the end");
    encoder.write(text);
    const std::uint64_t size = encoder.finish().compressed_bytes;
    out.write(text);

    huff::MemorySource in(out.data);
    huff::Decoder decoder(in, {.stop_at_end = true});
    Data buffer(text.size());
    std::size_t total = 0;
    while (const std::size_t count = decoder.read(buffer)) {
        total += count;
    }
    expect(total == 2 * text.size() && std::as_const(decoder).input_used() == size &&
               in.reread_position() == size,
           "a decoder stops at the end of a message");
}

void check_appending(Data original, const Data& more) {
    const Data packed = compressed(original);
    huff::MemorySource in(packed);
    const huff::KeptPart kept = huff::part_before(in, original.size());
    expect(kept.original_bytes == mib, "all but the last chunk is kept");
    original.insert(original.end(), more.begin(), more.end());
    Collector out;
    out.write(std::span(packed).first(kept.compressed_bytes));
    out.write(kept.ending);
    out.write(compressed({original.begin() + mib, original.end()}));
    expect(restored(out.data) == original, "the data gets another end");
}

} // namespace

int main() {
    check_fields();
    check_methods(table());
    check_window(twice());
    check_messages(table());
    check_appending(twice(), table());
}
