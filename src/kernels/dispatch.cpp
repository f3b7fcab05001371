#include "kernels/kernels.hpp"

#include <array>
#include <atomic>
#include <cstdlib>
#include <string_view>

#if defined(__x86_64__)
#include <cpuid.h>
#endif

namespace huff::detail {

extern const Kernels avx2_kernels;
extern const Kernels neon_kernels;
extern const Kernels simd128_kernels;
void upgrade_to_avx512(Kernels& set);

namespace {

struct KernelSets {
    std::array<Kernels, 4> sets;
    size_t count = 0;

    Kernels& add(const Kernels& set) { return sets[count++] = set; }
};

#if defined(__x86_64__)
/// Clang's __builtin_cpu_supports does not know it.
bool has_lzcnt() {
    std::array<unsigned, 4> registers{};
    auto& [eax, ebx, ecx, edx] = registers;
    return __get_cpuid(0x80000001, &eax, &ebx, &ecx, &edx) != 0 && (ecx & bit_LZCNT) != 0;
}
#endif

KernelSets detect_kernels() {
    KernelSets usable;
    usable.add(portable_kernels);
#if defined(__x86_64__)
    __builtin_cpu_init();
    if (__builtin_cpu_supports("sse4.1") && __builtin_cpu_supports("popcnt")) {
        usable.add(simd128_kernels);
    }
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
        __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt") && has_lzcnt()) {
        Kernels& avx2 = usable.add(avx2_kernels);
        avx2.has_avx2 = true;
        if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
            __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vbmi") &&
            __builtin_cpu_supports("avx512vbmi2") && __builtin_cpu_supports("avx512vpopcntdq")) {
            upgrade_to_avx512(usable.add(avx2));
        }
    }
#elif defined(__aarch64__)
    usable.add(neon_kernels);
#elif defined(__wasm_simd128__)
    usable.add(simd128_kernels);
#endif
    return usable;
}

std::atomic<const Kernels*>& set_in_use() {
    static std::atomic<const Kernels*> in_use = [] {
        const char* const wanted = std::getenv("HUFF_KERNELS");
        for (const Kernels& set : usable_kernels()) {
            if (wanted != nullptr && std::string_view(wanted) == set.name) {
                return &set;
            }
        }
        return &usable_kernels().back();
    }();
    return in_use;
}

} // namespace

std::span<const Kernels> usable_kernels() {
    static const KernelSets usable = detect_kernels();
    return {usable.sets.data(), usable.count};
}

const Kernels& kernels() {
    return *set_in_use().load(std::memory_order_relaxed);
}

void use_kernels(const Kernels& set) {
    set_in_use().store(&set, std::memory_order_relaxed);
}

} // namespace huff::detail
