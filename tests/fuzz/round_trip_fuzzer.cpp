// Whatever is compressed, in any mode, stays within the bound and comes back.
#include "fuzz/expand.hpp"
#include "reference/decoder.hpp"

#include <fstream>

using namespace huff;
using namespace huff::test;

namespace {

/// The second decoder is slow, so it sees only the shorter inputs.
constexpr std::size_t max_checked_size = 13'000;

/// Adds the stream to the file that HUFF_FUZZ_STREAMS names, for an older release to read.
void keep(const Data& packed) {
    if (const char* const path = std::getenv("HUFF_FUZZ_STREAMS")) {
        std::ofstream file(path, std::ios::binary | std::ios::app);
        file.write(reinterpret_cast<const char*>(packed.data()), std::ssize(packed));
        expect(file.flush().good(), "the stream can be kept");
    }
}

void check_by_reference(const Data& packed, const Data& original, const Options& options) {
    reference::Features used;
    expect(to_data(reference::decode(detail::as_uint8(packed), used)) == original,
           "the second decoder reads what is written");
    expect((options.matches && options.level != Level::fast) || !used.contains("matches"),
           "matches can be turned off");
}

/// Puts `data` at the end of a first chunk, and pieces of it in a second.
void check_far_copies(const Data& data, Random random) {
    const Data first = slice(data, 0, mib);
    Data original = joined({Data(mib - first.size()), first});
    for (std::size_t pieces = 1 + random.below(20); pieces > 0; --pieces) {
        const Data piece = slice(first, random.below(first.size()), random.below(9000));
        original.insert(original.end(), piece.begin(), piece.end());
        original.resize(original.size() + random.below(3));
    }
    const Options options{.window = random.below(2) == 0 ? default_window : random.below(mib)};
    const Data packed = pack(original, options);
    expect(unpack_stream(packed) == original, "far copies give the data back");
    keep(packed);
    MemorySource in(original);
    DataSink streamed;
    compress(in, streamed, options);
    expect(streamed.data == packed, "a source gets the same far copies as a span");
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    Choices choices(data, size);
    const Options options = choose_options(choices);
    const Data original = slice(expand(choices), 0);

    const Data packed = pack(original, options);
    expect(unpack(packed, original.size()) == original, "the data comes back");
    keep(packed);
    if (original.size() <= max_checked_size) {
        check_by_reference(packed, original, options);
    }

    if (options.level == Level::normal && !original.empty() && size % 4 == 0) {
        check_far_copies(original, Random(size));
    }

    Data exact(packed.size());
    expect(compress(original, exact, options) == packed.size() && exact == packed,
           "a span of the exact size gets the same bytes");
    if (options.level == Level::best) {
        expect(packed.size() <=
                   pack(original, {.stride = options.stride, .matches = options.matches}).size(),
               "the best level is never larger");
    } else if (options.level == Level::fast) {
        const Data single_tree = pack_single_tree(original);
        expect(single_tree.size() <= compress_bound(original.size()),
               "one tree is within the bound");
        expect(unpack(single_tree, original.size()) == original, "one tree gives the data back");
        keep(single_tree);
    }
    return 0;
}
