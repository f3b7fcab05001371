// The decoder's memory for own bytes.
#include "support/catch.hpp"
#include "support/codec.hpp"

#include "stream/read/cited/allocator.hpp"

#include <algorithm>

using namespace huff;
using namespace huff::test;
using detail::Allocator;

TEST_CASE("an allocator hands out again what has come back, and joins neighbours") {
    detail::Ring ring;
    Allocator allocator(ring);
    allocator.reset(mib, mib);
    std::array allocations{allocator.take(1000), allocator.take(2000), allocator.take(3000),
                           allocator.take(10)};
    const std::uint8_t* const first = allocations[0].get();
    allocations[0].reset();
    allocations[2].reset();
    CHECK(allocator.take(500).get() == first);
    CHECK(allocator.take(1500).get() == first + 3000);
    allocations[1].reset();
    CHECK(allocator.take(6000).get() == first);
}

TEST_CASE("no two allocations of an allocator overlap, even if it holds more than was expected") {
    constexpr std::size_t largest = 4000;
    detail::Ring ring;
    Allocator allocator(ring);
    allocator.reset(2 * largest, largest);
    Random random(1);
    std::array<Allocator::Allocation, 50> allocations;
    for (int round = 0; round < 1000; ++round) {
        const std::size_t index = random.below(allocations.size());
        const auto mark = static_cast<std::uint8_t>(index);
        const detail::Bytes old = detail::bytes_of(allocations[index]);
        REQUIRE(std::ranges::count(old, mark) == std::ssize(old));
        allocations[index] = allocator.take(random.below(largest + 1));
        std::ranges::fill(detail::bytes_of(allocations[index]), mark);
    }
}
