// Every call works on a thread with a small stack.
#include "support/catch.hpp"
#include "support/codec.hpp"
#include "support/structured.hpp"

#include <pthread.h>

#include <functional>

using namespace huff;
using namespace huff::test;

namespace {

#if defined(__has_feature)
#if __has_feature(address_sanitizer) || __has_feature(thread_sanitizer)
#define HUFF_HAS_LARGE_FRAMES
#endif
#endif

/// Sanitizers, and a build without optimisation, make each frame several times as large.
#if defined(HUFF_HAS_LARGE_FRAMES) || defined(__SANITIZE_ADDRESS__) || !defined(NDEBUG)
constexpr std::size_t allowed_stack = 512 * 1024;
#else
constexpr std::size_t allowed_stack = 48 * 1024;
#endif

/// How much stack a thread that runs `call` uses, the thread's own records included. The stack is
/// ample and painted, since some systems have no threads as small as the limit.
std::size_t stack_used_by(std::function<void()> call) {
    constexpr std::size_t size = 1024 * 1024;
    constexpr unsigned char paint = 0xA5;
    struct alignas(65536) Stack {
        std::array<unsigned char, size> bytes;
    };
    const auto stack = std::make_unique<Stack>();
    stack->bytes.fill(paint);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    REQUIRE(pthread_attr_setstack(&attributes, stack->bytes.data(), size) == 0);
    pthread_t thread{};
    const auto run = [](void* function) -> void* {
        (*static_cast<std::function<void()>*>(function))();
        return nullptr;
    };
    REQUIRE(pthread_create(&thread, &attributes, run, &call) == 0);
    pthread_join(thread, nullptr);
    pthread_attr_destroy(&attributes);
    const auto* const deepest =
        std::ranges::find_if(stack->bytes, [](unsigned char byte) { return byte != paint; });
    return static_cast<std::size_t>(stack->bytes.end() - deepest);
}

} // namespace

TEST_CASE("every level and way of reading needs at most 48 KiB of stack") {
    const Data small = joined({x86_64_code(70'000), table(70'000), json_lines(70'000),
                               sound(70'000), records(70'000, 100), dna(70'000), mixture(100'000)});
    const Data large = joined({small, small, small});
    for (const Level level : {Level::fast, Level::normal, Level{6}, Level::best, Level::max}) {
        if (!can_compress(level)) {
            continue;
        }
        const Data& original = level <= Level::normal ? large : small;
        CAPTURE(level);
        Data packed;
        CHECK(stack_used_by([&] { packed = pack(original, {level}); }) <= allowed_stack);
        Data restored;
        DataSink others;
        CHECK(stack_used_by([&] {
                  restored = unpack_stream(packed);
                  MemorySource in(packed);
                  decompress_range(in, {original.size() - 10, 10}, others);
                  salvage(in, others);
                  SalvageReader(in).read_at(0, restored);
                  MemorySource more(small);
                  compress_after(in, unlimited, more, others);
              }) <= allowed_stack);
        CHECK(same(restored, original));
    }
    CHECK(stack_used_by([&] { pack_single_tree(large); }) <= allowed_stack);
}
