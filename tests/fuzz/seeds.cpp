// Writes starting inputs for each fuzzer under the given folder.
#include "fuzz/support.hpp"
#include "reference/files.hpp"

#include "stream/read/scanner.hpp"

#include <filesystem>
#include <fstream>
#include <set>
#include <string>

using namespace huff;
using namespace huff::test;

namespace {

void save(const std::filesystem::path& folder, const std::vector<Data>& seeds) {
    std::filesystem::create_directories(folder);
    for (std::size_t i = 0; i < seeds.size(); ++i) {
        std::ofstream file(folder / ("seed-" + std::to_string(i)), std::ios::binary);
        file.write(reinterpret_cast<const char*>(seeds[i].data()), std::ssize(seeds[i]));
        expect(file.flush().good(), "a seed can be written");
    }
}

/// Adds the size and body of a stream's first chunk, as decompress_fuzzer.cpp takes them, unless
/// the size needs more than its two bytes.
void add_body(const Data& packed, std::vector<Data>& bodies) {
    detail::Input input(detail::as_uint8(packed));
    const auto chunk = detail::Scanner(input).next();
    if (chunk && chunk->header.size <= UINT16_MAX) {
        const auto size = chunk->header.size;
        bodies.push_back(joined({{static_cast<std::byte>(size >> 8), static_cast<std::byte>(size)},
                                 slice(packed, input.position(), chunk->header.body_size())}));
    }
}

/// As whole files, these would not be compared with the second decoder. Their sequences are mostly
/// stored, so that one changed byte changes one count or offset, and the bad ones stand at each
/// limit.
std::vector<Data> golden_bodies() {
    std::vector<Data> bodies;
    for (const auto& path :
         std::set<std::filesystem::path>(std::filesystem::directory_iterator(HUFF_TESTDATA), {})) {
        const Data file = from_text(read_file(path));
        // A file that is damaged before its first body has none to give.
        error_of([&] { add_body(file, bodies); });
    }
    expect(!bodies.empty(), "there are golden files");
    return bodies;
}

} // namespace

int main(int argc, char** argv) {
    expect(argc == 2, "the folder is the one argument");
    const std::filesystem::path folder = argv[1];
    const KernelScope scope(without_checksums());

    std::vector<Data> files;
    std::vector<Data> bodies = golden_bodies();
    for (const Data& original :
         {skewed(150), skewed(700), uniform(40'000, 2), fibonacci(14), runs(3000), dna(2000),
          samples(800, 2), weights(800, 2), records(900, 3), prose(3000), picture(3000, 40, 3),
          sound(8000), counters(1600)}) {
        for (const Options& options :
             {Options{}, Options{Level::best}, Options{.stride = 4, .matches = false}}) {
            files.push_back(pack(original, options));
            add_body(files.back(), bodies);
        }
    }
    const Data indexed = pack(joined({Data(2 * mib), skewed(300)}));
    const Data single_tree = pack_single_tree(skewed(300));
    files.insert(files.end(), {indexed, pack(Data(mib)), single_tree, pack(indexed), pack({}),
                               joined({files[0], Data(5), indexed, single_tree}),
                               joined({pack(Data(mib + 1)), pack(Data(mib + 2))})});
    // Far copies, from a chunk that has copies itself too, and at the edge of a small window.
    const Data text = prose(5000);
    const Data other = prose(5000, 2);
    const Data cited = joined({text, Data(mib - text.size()), other, text, Data(mib - 10'000)});
    for (const std::uint64_t window : {default_window, std::uint64_t{2 * mib - 5500}}) {
        files.push_back(pack(joined({cited, text, skewed(40), other}), {.window = window}));
    }
    if (can_compress(Level::max)) {
        files.push_back(pack(joined({text, Data(2 * mib)}), {Level::max}));
    }
    DataSink flushed;
    Encoder encoder(flushed);
    for (const Data& piece : {skewed(50), Data(mib + 9)}) {
        encoder.write(piece);
        encoder.flush();
    }
    encoder.finish();
    files.push_back(flushed.data);
    save(folder / "seek", files);
    files.insert(files.end(), bodies.begin(), bodies.end());
    save(folder / "decompress", files);

    std::vector<Data> recipes;
    for (std::uint64_t seed = 0; seed < 150; ++seed) {
        recipes.push_back(uniform(22, 256, seed));
    }
    save(folder / "round_trip", recipes);
    save(folder / "kernels", recipes);
}
