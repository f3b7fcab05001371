// Compiles a plain loop twice: for any x86-64, and for one with AVX2 and the newer bit
// instructions. This suits loops that need no vector primitives of their own, and lets them stay
// beside their users.
#pragma once

#include "kernels/kernels.hpp"

namespace huff::detail {

// On Windows, GCC does not align the stack for wide vectors.
#if defined(__x86_64__) && !defined(_WIN32)

template <class Loop>
[[gnu::target("avx2,bmi,bmi2,lzcnt,popcnt"), gnu::flatten]] auto run_with_avx2(const Loop& loop) {
    return loop();
}

/// Calls `loop`, which must give the same result either way.
template <class Loop>
auto with_newer_instructions(const Loop& loop) {
    return kernels().has_avx2 ? run_with_avx2(loop) : loop();
}

#else

template <class Loop>
auto with_newer_instructions(const Loop& loop) {
    return loop();
}

#endif

} // namespace huff::detail
