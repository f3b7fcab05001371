// Writes starting inputs for each fuzzer under the given folder.
#include "fuzz/records.hpp"
#include "reference/files.hpp"
#include "support/crafted_tar.hpp"
#include "support/structured.hpp"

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

/// Records for varied_copies(), with what the generated ones lack: quotes, keys that vary, and
/// numbers so long that they are cut into pairs.
void add_record_recipes(std::vector<Data>& recipes) {
    for (const std::string_view record :
         {"12,-3.50,\"x,y\",2024-01-31 10:00:59,,$7.25\r",
          "12,-65.123456789012345678,43.420000000000019,1.25e-05,x",
          "[-65.613616999999977,43.420273000000009],[1.2345678901234567e+21,0.5],",
          R"({"id":123,"v":[1.5,-2.25],"s":"a\"z","t":null},)",
          R"({"a":1,"b":2,"c":3,"d":4,"e":5,"f":6,"g":7,"k123":8},)",
          "<a b='12' c=\"x\">3.5<!--y--></a>", "(1,'x''y',NULL,0.99),",
          "10.0.3.17 - [03/Jan/2024:10:11:12] \"GET /xy\" 200 512",
          R"({"at":"10:11:12","msg":"sent 71 of 443 to x9"})", R"(<c r="A9528"><v>12</v></c>)",
          "key_x12: 3.5 z", R"(load{cpu="12",mode="xy"} 1.5e+03)", "@r12\nACGT12\n+\nIIII34",
          "@r.12 z/1\nACGT12\n+\nIIII34"}) {
        for (const std::uint8_t shape : std::array<std::uint8_t, 2>{0, 1}) {
            // The default level, no stride, and then the form, kind, size and shape of the records.
            const std::array<std::uint8_t, 8> choices{
                2, 0, 0, 128, copied_kind, 200, shape, static_cast<std::uint8_t>(record.size())};
            recipes.push_back(joined({to_data(choices), from_text(record)}));
        }
    }
}

/// Scripts, and tars that the fuzzers change byte by byte. See tar_input.hpp.
void save_tar_seeds(const std::filesystem::path& folder) {
    std::vector<Data> scripts(100);
    for (std::size_t seed = 0; seed < scripts.size(); ++seed) {
        scripts[seed] = uniform(20 + seed, 256, seed);
    }
    save(folder / "tar_extract", scripts);

    const std::string end(1024, '\0');
    const std::string file = tar_entry({"d/f", "content"});
    const std::vector<Data> tars{
        unpack_stream(golden_file("good-archive.tar.huff")),
        from_text(file + tar_entry({.name = "link", .type = '1', .link_target = "d/f"}) + end +
                  file + end),
        from_text(
            tar_entry({.name = "././@LongLink", .content = std::string(200, 'n'), .type = 'L'}) +
            file + end),
        from_text(
            pax_header({{"mtime", "-1.25"}, {"uname", "ann"}}, 'g') +
            pax_header({{"path", "other"},
                        {"size", "7"},
                        {"SCHILY.xattr.user.a%3D", "b"},
                        {"SCHILY.acl.access",
                         "user::rw-\nuser:a\\040b:r--:7\ngroup::r--\nmask::r--\nother::---"}}) +
            file + end),
        from_text(pax_header({{"GNU.sparse.size", "100"},
                              {"GNU.sparse.numblocks", "2"},
                              {"GNU.sparse.map", "10,3,50,4"}}) +
                  file + end),
        from_text(tar_entry({"inner.tar", file + end}) + file + end)};
    // Odd bytes before a tar make each choice that leads to it being taken as it is.
    for (const auto& [name, choices] : {std::pair{"tar_read", 2U}, std::pair{"tar_salvage", 13U}}) {
        std::vector<Data> seeds = scripts;
        for (const Data& tar : tars) {
            seeds.push_back(joined({Data(choices, std::byte{0x85}), tar}));
        }
        save(folder / name, seeds);
    }
}

} // namespace

// NOLINTNEXTLINE(bugprone-exception-escape): the runtime reports it, and the script stops.
int main(int argc, char** argv) {
    expect(argc == 2, "the folder is the one argument");
    const std::filesystem::path folder = argv[1];
    save_tar_seeds(folder);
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
    constexpr std::size_t enough = 13'000;
    for (const Data& original : {table(enough), json_lines(enough), xml(enough), log_lines(enough),
                                 fastq(enough), x86_64_code(enough), arm64_code(enough)}) {
        files.push_back(pack(original));
        add_body(files.back(), bodies);
    }
    if (can_compress(Level::max)) {
        for (const Data& original : {prose(40'000), table(enough)}) {
            files.push_back(pack(original, {Level::max}));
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

    std::vector<Data> recipes(150);
    for (std::size_t seed = 0; seed < recipes.size(); ++seed) {
        recipes[seed] = uniform(22, 256, seed);
    }
    add_record_recipes(recipes);
    save(folder / "round_trip", recipes);
    save(folder / "kernels", recipes);
}
