// Writes starting inputs for each fuzzer under the given folder.
#include "fuzz/support.hpp"

#include "stream/read/scanner.hpp"

#include <filesystem>
#include <fstream>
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

/// The size and body of a short stream's chunk, as decompress_fuzzer.cpp takes them.
Data size_and_body(const Data& packed) {
    detail::Input input(detail::as_uint8(packed));
    const detail::ChunkHeader header = detail::Scanner(input).next().value().header;
    return joined({{static_cast<std::byte>(header.size >> 8), static_cast<std::byte>(header.size)},
                   slice(packed, input.position(), header.body_size())});
}

} // namespace

int main(int argc, char** argv) {
    expect(argc == 2, "the folder is the one argument");
    const std::filesystem::path folder = argv[1];
    const KernelScope scope(without_checksums());

    std::vector<Data> files;
    std::vector<Data> bodies;
    for (const Data& original :
         {skewed(150), skewed(700), uniform(40'000, 2), fibonacci(14), runs(3000), dna(2000),
          samples(800, 2), weights(800, 2), records(900, 3)}) {
        for (const Options& options : {Options{}, Options{Level::best}, Options{.stride = 4}}) {
            files.push_back(pack(original, options));
            bodies.push_back(size_and_body(files.back()));
        }
    }
    const Data indexed = pack(joined({Data(2 * mib), skewed(300)}));
    const Data single_tree = pack_single_tree(skewed(300));
    files.insert(files.end(), {indexed, pack(Data(mib)), single_tree, pack(indexed), pack({}),
                               joined({files[0], Data(5), indexed, single_tree}),
                               joined({pack(Data(mib + 1)), pack(Data(mib + 2))})});
    save(folder / "seek", files);
    files.insert(files.end(), bodies.begin(), bodies.end());
    save(folder / "decompress", files);

    std::vector<Data> recipes;
    for (std::uint64_t seed = 0; seed < 60; ++seed) {
        recipes.push_back(uniform(20, 256, seed));
    }
    save(folder / "round_trip", recipes);
    save(folder / "kernels", recipes);
}
