// Prints the kernels in use, then a hash of what each level writes for a fixed set of inputs, and
// fails if any of that does not decode to its input. CI compares the output between CPUs.
#include "support/codec.hpp"
#include "support/structured.hpp"

#include <cinttypes>
#include <cstdio>
#include <cstdlib>
#include <string>

#define XXH_INLINE_ALL
#include <xxhash.h>

using namespace huff;
using namespace huff::test;

namespace {

/// Short stretches of new bytes between copies of earlier ones, from near and far.
Data with_repeats(std::size_t size) {
    Random random(3);
    Data data = skewed(size);
    for (std::size_t at = 1; at < size; at += random.below(8)) {
        const std::size_t offset =
            1 + random.below(std::min(at, std::size_t{2} << random.below(20)));
        const std::size_t end =
            std::min(size, at + 3 + random.below(std::size_t{4} << random.below(7)));
        for (; at < end; ++at) {
            data[at] = data[at - offset];
        }
    }
    return data;
}

bool print_fingerprint(const Data& original, const Data& packed) {
    const bool restored = unpack(packed, original.size()) == original;
    std::printf("%zu %016" PRIx64 " %s\n", packed.size(), XXH3_64bits(packed.data(), packed.size()),
                restored ? "restored" : "differs");
    return restored;
}

} // namespace

int main() {
    std::puts(std::string(kernel_name()).c_str());
    int failures = 0;
    const auto check = [&failures](const Data& original, const Data& packed) {
        failures += print_fingerprint(original, packed) ? 0 : 1;
    };
    for (const Data& original : {mixture(300'000, 2), skewed(4000), fibonacci(25), dna(100'000),
                                 samples(100'001, 2), weights(100'000, 2), records(100'000, 7),
                                 runs(100'000), with_repeats(4000), with_repeats(150'000)}) {
        for (int level = 1; level <= static_cast<int>(Level::best); ++level) {
            check(original, pack(original, {Level{level}}));
        }
        check(original, pack(original, {.matches = false}));
        check(original, pack_single_tree(original));
    }
    for (const Data& original :
         {table(60'000), json_lines(60'000), xml(60'000), sql_dump(60'000), log_lines(60'000),
          fastq(60'000), svg_paths(60'000), json_map(60'000), yaml(60'000), utf16_table(60'000),
          x86_64_code(60'000), arm64_code(60'000), prose(60'000)}) {
        for (const Level level : {Level::normal, Level{6}, Level::best}) {
            check(original, pack(original, {level}));
        }
        if (can_compress(Level::max)) {
            std::printf("max "); // The mark lets CI compare with a build that lacks the level.
            check(original, pack(original, {Level::max}));
        }
    }
    // The end repeats the start, for the sake of far copies. Under emulation, whole chunks are too
    // slow for every level.
    const Data large = joined({mixture(2 * mib), with_repeats(mib), mixture(200'000)});
    for (const Level level : all_levels) {
        check(large, pack(large, {.level = level, .threads = 2}));
    }
    check(large, pack_single_tree(large));
    return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
