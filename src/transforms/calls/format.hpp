// The call filter: machine code names a function by its distance from the call, so every call to it
// looks different. With the call's own position added, they all look alike, and matches find them.
// See "Calls" in docs/format.md.
#pragma once

#include "base/bytes.hpp"

namespace huff::detail {

enum class Machine : uint8_t { x86_64, arm64 };

/// A stretch of a block in which the filter is applied.
struct CodeRange {
    size_t start;
    size_t end;
    Machine machine;
};

inline constexpr uint8_t x86_call = 0xE8;
inline constexpr size_t x86_call_size = 5;

/// A distance of 16 MiB or more is hardly ever a real call's.
constexpr bool is_near_x86_call(uint32_t distance) {
    return distance + (1U << 24) < 1U << 25;
}

/// Whether it is BL, which has a distance in its low 26 bits.
constexpr bool is_arm_call(uint32_t instruction) {
    return instruction >> 26 == 0b100101;
}

/// Calls `visit(position)` for each x86 call from `start` to `end`. The four bytes after an opcode
/// are passed over even if they are no distance, so the same calls are found before and after
/// filtering.
template <class Visit>
void for_each_x86_call(const uint8_t* block, size_t start, size_t end, Visit visit) {
    while (start + x86_call_size <= end) {
        const void* const found =
            std::memchr(block + start, x86_call, end - (x86_call_size - 1) - start);
        if (found == nullptr) {
            return;
        }
        const auto position = static_cast<size_t>(static_cast<const uint8_t*>(found) - block);
        if (is_near_x86_call(load<uint32_t>(block + position + 1))) {
            visit(position);
        }
        start = position + x86_call_size;
    }
}

enum class Direction { to_absolute, to_relative };

void filter_calls(MutableBytes block, CodeRange range, Direction direction);

} // namespace huff::detail
