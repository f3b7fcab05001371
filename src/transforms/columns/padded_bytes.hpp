// Compares and copies short strings in whole vectors. They run past the end, so the strings must be
// followed by padding.
#pragma once

#include "base/bytes.hpp"

#include <algorithm>
#include <array>

namespace huff::detail {

/// Whether `size` bytes are the same in both places. It reads up to 32 bytes too many.
[[gnu::always_inline]] inline bool are_equal(const uint8_t* a, const uint8_t* b, size_t size) {
    static constexpr auto masks = [] {
        std::array<uint8_t, 64> bytes{};
        std::fill_n(bytes.begin(), 32, 0xFF);
        return bytes;
    }();
    using Words = uint64_t __attribute__((vector_size(32)));
    Words differ{};
    for (Words ours, theirs, mask;; size -= sizeof(Words), a += sizeof(Words), b += sizeof(Words)) {
        std::memcpy(&ours, a, sizeof ours);
        std::memcpy(&theirs, b, sizeof theirs);
        if (size <= sizeof(Words)) {
            std::memcpy(&mask, &masks[sizeof(Words) - size], sizeof mask);
            differ |= (ours ^ theirs) & mask;
            return (differ[0] | differ[1] | differ[2] | differ[3]) == 0;
        }
        differ |= ours ^ theirs;
    }
}

/// In vectors, which the compiler would not choose for a memcpy() of this size.
template <size_t Size>
[[gnu::always_inline]] inline void copy_fixed(uint8_t* to, const uint8_t* from) {
    using Wide = uint8_t __attribute__((vector_size(32)));
    if constexpr (Size < sizeof(Wide)) {
        std::memcpy(to, from, Size);
    } else {
        for (size_t done = 0; done < Size; done += sizeof(Wide)) {
            Wide piece;
            std::memcpy(&piece, from + done, sizeof piece);
            std::memcpy(to + done, &piece, sizeof piece);
        }
    }
}

/// Copies in steps, and so reads and writes up to 32 bytes too many. The source may end where the
/// target starts.
[[gnu::always_inline]] inline void copy_padded(uint8_t* to, const uint8_t* from, size_t size) {
    constexpr size_t step = 32;
    size_t done = 0;
    do {
        copy_fixed<step>(to + done, from + done);
        done += step;
    } while (done < size);
}

} // namespace huff::detail
