// Whichever allocation fails, the C interface returns a status, and its context works on. Calls
// without a context reuse memory, and keep only so much.
#include "interface/c_streams.hpp"
#include "support/catch.hpp"

#include "base/buffer.hpp"

#include <atomic>
#include <cstdlib>
#include <new>

using namespace huff::test;

namespace {

/// The allocation that takes this to 0 fails.
std::atomic<long> countdown = 0;
std::atomic<std::size_t> allocated_bytes = 0;

void* allocate(std::size_t size) noexcept {
    allocated_bytes += size;
    return --countdown == 0 ? nullptr : std::malloc(std::max<std::size_t>(size, 1));
}

huff_status round_trip(huff_context* context, const Data& original, Data& packed, Data& restored) {
    huff_context_reset(context);
    if (const huff_status status = huff_context_set(context, HUFF_OPTION_THREADS, 2)) {
        return status;
    }
    const Streamed written =
        stream_through(huff_context_compress_stream, context, original, SIZE_MAX, packed, 999);
    if (written.status != HUFF_OK) {
        return written.status;
    }
    return stream_through(huff_context_decompress_stream, context,
                          std::span(packed).first(written.size), SIZE_MAX, restored, SIZE_MAX)
        .status;
}

} // namespace

// The forms that pair with each other are all replaced, or the sanitizers would see a mismatch.
void* operator new(std::size_t size) {
    void* const memory = allocate(size);
    return memory != nullptr ? memory : throw std::bad_alloc();
}
void* operator new(std::size_t size, const std::nothrow_t& /*tag*/) noexcept {
    return allocate(size);
}
void* operator new[](std::size_t size) {
    return operator new(size);
}
[[gnu::noinline]] void operator delete(void* memory) noexcept {
    std::free(memory);
}
void operator delete(void* memory, std::size_t /*size*/) noexcept {
    operator delete(memory);
}
void operator delete[](void* memory) noexcept {
    operator delete(memory);
}
void operator delete[](void* memory, std::size_t /*size*/) noexcept {
    operator delete(memory);
}

TEST_CASE("out of memory is a status") {
    const Data original = joined({Data(1 << 20), skewed(3000), skewed(3000)});
    Data packed(huff_compress_bound(original.size()));
    int failures = 0;
    for (long allocation = 1, left = 0; left <= 0; ++allocation) {
        CAPTURE(allocation);
        Data restored(original.size(), std::byte{1});
        huff::detail::free_spare_memory();
        countdown = allocation;
        const CContext context;
        const huff_status status =
            context ? round_trip(context.get(), original, packed, restored) : HUFF_OUT_OF_MEMORY;
        left = countdown.exchange(0);
        if (status != HUFF_OK) {
            ++failures;
            REQUIRE(status == HUFF_OUT_OF_MEMORY);
        }
        if (context) {
            REQUIRE((status == HUFF_OK ||
                     round_trip(context.get(), original, packed, restored) == HUFF_OK));
            REQUIRE((restored == original));
        }
    }
    CHECK(failures > 10);
}

TEST_CASE("a call without a context reuses the memory of the one before") {
    const Data original = prose(400'000);
    Data packed(huff_compress_bound(original.size()));
    const auto allocated_by_call = [&] {
        allocated_bytes = 0;
        std::size_t size = 0;
        REQUIRE(huff_compress(original.data(), original.size(), packed.data(), packed.size(), &size,
                              0) == HUFF_OK);
        return allocated_bytes.load();
    };
    huff::detail::free_spare_memory();
    const std::size_t first = allocated_by_call();
    allocated_by_call();
    CHECK(allocated_by_call() < first / 3);
}

TEST_CASE("the memory that is kept has a limit") {
    using huff::detail::max_spare_bytes;
    constexpr std::size_t count = 16;
    constexpr std::size_t size = 2 * max_spare_bytes / count;
    const auto allocated_by_buffers = [] {
        allocated_bytes = 0;
        std::array<huff::detail::Buffer<>, count> buffers;
        for (auto& buffer : buffers) {
            buffer.get(size);
        }
        return allocated_bytes.load();
    };
    allocated_by_buffers();
    const std::size_t again = allocated_by_buffers();
    CHECK((again >= max_spare_bytes && again < max_spare_bytes + 2 * size));
}
