// Byte spans, and numbers in memory.
#pragma once

#include <bit>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>

namespace huff::detail {

static_assert(std::endian::native == std::endian::little, "huff needs a little-endian CPU");

using std::size_t;
using std::uint16_t;
using std::uint32_t;
using std::uint64_t;
using std::uint8_t;

using Bytes = std::span<const uint8_t>;
using MutableBytes = std::span<uint8_t>;

inline constexpr size_t kib = 1024;

inline Bytes as_uint8(std::span<const std::byte> bytes) {
    return {reinterpret_cast<const uint8_t*>(bytes.data()), bytes.size()};
}

inline MutableBytes as_writable_uint8(std::span<std::byte> bytes) {
    return {reinterpret_cast<uint8_t*>(bytes.data()), bytes.size()};
}

/// Up to `size` bytes from `offset`: fewer if `bytes` ends first.
template <class Byte>
std::span<Byte> piece_at(std::span<Byte> bytes, size_t offset, size_t size) {
    assert(offset <= bytes.size());
    const size_t rest = bytes.size() - offset;
    return bytes.subspan(offset, size < rest ? size : rest);
}

/// memcpy, but defined for an empty span, whose pointer may be null.
inline void copy_bytes(Bytes from, uint8_t* to) {
    if (!from.empty()) {
        std::memcpy(to, from.data(), from.size());
    }
}

template <class Number>
[[gnu::always_inline]] inline Number load(const uint8_t* from) {
    Number value;
    std::memcpy(&value, from, sizeof value);
    return value;
}

template <class Number>
[[gnu::always_inline]] inline void store(uint8_t* to, Number value) {
    std::memcpy(to, &value, sizeof value);
}

/// std::count, but with a counter of 8 bits, which vectorises several times as wide.
inline size_t count_of(uint8_t wanted, Bytes bytes) {
    constexpr size_t step = 224; // The most whole vectors of 32 that cannot overflow the counter.
    size_t total = 0;
    for (size_t done = 0; done < bytes.size(); done += step) {
        uint8_t count = 0;
        for (const uint8_t byte : piece_at(bytes, done, step)) {
            count = static_cast<uint8_t>(count + (byte == wanted ? 1 : 0));
        }
        total += count;
    }
    return total;
}

/// Chooses without a branch, which would often be mispredicted where the data decides.
constexpr uint64_t select(bool condition, uint64_t if_true, uint64_t if_false) {
    return if_false ^ ((if_true ^ if_false) & (0 - uint64_t{condition}));
}

/// The place of the lowest bit that is set, or 63 if none is. For std::countr_zero alone, GCC adds
/// a branch on 0.
constexpr size_t lowest_bit(uint64_t bits) {
    return static_cast<size_t>(std::countr_zero(bits | uint64_t{1} << 63));
}

constexpr size_t bytes_for_bits(size_t bits) {
    return (bits + 7) / 8;
}

} // namespace huff::detail
