// Stands in for a static libdivsufsort, in the tests of link lines.
#include <algorithm>
#include <cstdint>
#include <numeric>

extern "C" std::int32_t divsufsort(const std::uint8_t* text, std::int32_t* suffixes,
                                   std::int32_t size) {
    std::iota(suffixes, suffixes + size, 0);
    std::sort(suffixes, suffixes + size, [=](std::int32_t a, std::int32_t b) {
        return std::lexicographical_compare(text + a, text + size, text + b, text + size);
    });
    return 0;
}
