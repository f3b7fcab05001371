// Whatever is compressed, in any mode, stays within the bound and comes back.
#include "fuzz/expand.hpp"
#include "reference/decoder.hpp"

using namespace huff;
using namespace huff::test;

namespace {

/// The second decoder is slow, so it sees only the shorter inputs.
constexpr std::size_t max_checked_size = 4096;

void check_by_reference(const Data& packed, const Data& original, const Options& options) {
    reference::Features used;
    expect(to_data(reference::decode(detail::as_uint8(packed), used)) == original,
           "the second decoder reads what is written");
    expect((options.matches && options.level != Level::fast) || !used.contains("matches"),
           "matches can be turned off");
}

} // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    Choices choices(data, size);
    const Options options = choose_options(choices);
    const Data original = slice(expand(choices), 0);

    const Data packed = pack(original, options);
    expect(unpack(packed, original.size()) == original, "the data comes back");
    if (original.size() <= max_checked_size) {
        check_by_reference(packed, original, options);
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
    }
    return 0;
}
