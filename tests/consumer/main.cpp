// The example of docs/library.md, as a program that fails unless the data comes back. With an
// argument, it must be able to write the max level too.
#include <huff/huff.hpp>

#include <random>
#include <vector>

namespace {

bool comes_back(std::size_t size, huff::Level level) {
    std::vector<std::byte> data(size);
    std::minstd_rand random;
    for (std::byte& byte : data) {
        byte = static_cast<std::byte>(random() % 23);
    }

    std::vector<std::byte> packed(huff::compress_bound(data.size()));
    packed.resize(huff::compress(data, packed, {.level = level, .threads = 0}));

    std::vector<std::byte> restored(huff::decompressed_size(packed));
    huff::decompress(packed, restored);

    return packed.size() < data.size() && restored == data;
}

} // namespace

int main(int argc, char** /*argv*/) {
    const bool needs_max = argc > 1;
    const bool is_max_right =
        huff::can_compress(huff::Level::max) ? comes_back(30'000, huff::Level::max) : !needs_max;
    return comes_back(3'000'000, huff::Level::fast) && is_max_right ? 0 : 1;
}
