// The decoder's memory for own bytes.
#include "support/catch.hpp"
#include "support/codec.hpp"

#include "stream/far/pool.hpp"

#include <algorithm>

using namespace huff;
using namespace huff::test;
using detail::Pool;

TEST_CASE("a pool hands out again what has come back, and joins neighbours") {
    detail::Ring ring;
    Pool pool(ring);
    pool.reset(mib, mib);
    std::array pieces{pool.take(1000), pool.take(2000), pool.take(3000), pool.take(10)};
    const std::uint8_t* const first = pieces[0].get();
    pieces[0].reset();
    pieces[2].reset();
    CHECK(pool.take(500).get() == first);
    CHECK(pool.take(1500).get() == first + 3000);
    pieces[1].reset();
    CHECK(pool.take(6000).get() == first);
}

TEST_CASE("no two pieces of a pool overlap, even if it holds more than was expected") {
    constexpr std::size_t largest = 4000;
    detail::Ring ring;
    Pool pool(ring);
    pool.reset(2 * largest, largest);
    Random random(1);
    std::array<Pool::Piece, 50> pieces;
    for (int round = 0; round < 1000; ++round) {
        const std::size_t index = random.below(pieces.size());
        const auto mark = static_cast<std::uint8_t>(index);
        const detail::Bytes old = detail::bytes_of(pieces[index]);
        REQUIRE(std::ranges::count(old, mark) == std::ssize(old));
        pieces[index] = pool.take(random.below(largest + 1));
        std::ranges::fill(detail::bytes_of(pieces[index]), mark);
    }
}
