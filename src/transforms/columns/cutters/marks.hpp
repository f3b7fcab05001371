// Finds the bytes of a set, such as delimiters, in text. One vector scan marks them in a bitmap, so
// that reaching the next one takes no loop over the bytes between.
#pragma once

#include "base/buffer.hpp"
#include "kernels/kernels.hpp"

#include <algorithm>
#include <cassert>
#include <functional>

namespace huff::detail {

/// Writes the position of each of the `bits`, the lowest of which stands for `base`, and returns
/// the end. It writes whole groups, which spares a misprediction, and so up to `Group` too many.
template <size_t Group>
[[gnu::always_inline]] inline uint32_t* list_marks(uint64_t bits, size_t base, uint32_t* to) {
    uint32_t* const end = to + std::popcount(bits);
    do {
#pragma GCC unroll 8
        for (size_t i = 0; i < Group; ++i, bits &= bits - 1) {
            *to++ = static_cast<uint32_t>(base + lowest_bit(bits));
        }
    } while (to < end);
    return end;
}

/// Finds the next mark from any position, in the bitmap of a MarkMap.
class Marks {
public:
    Marks() = default;
    Marks(const uint8_t* bitmap, size_t* empty_loads_left)
        : bitmap_(bitmap), empty_loads_left_(empty_loads_left) {}

    /// One load holds so many marks from any position on.
    static constexpr size_t sure_bits = 56;
    [[nodiscard]] uint64_t bits_at(size_t from) const {
        return load<uint64_t>(bitmap_ + from / 8) >> from % 8;
    }

    /// The size of the text if there is none. `from` is at most that.
    [[nodiscard]] size_t next(size_t from) const {
        for (;; from += sure_bits) {
            if (const uint64_t bits = bits_at(from); bits != 0) [[likely]] {
                return from + static_cast<size_t>(std::countr_zero(bits));
            }
            assert(may_search_on());
        }
    }

private:
    /// A cutter that searches the same long stretch again for each record takes quadratic time.
    /// With assertions on, the tests and the fuzzer catch that, and need no clock for it.
    [[nodiscard]] bool may_search_on() const { return (*empty_loads_left_)-- > 0; }

    const uint8_t* bitmap_ = nullptr;
    size_t* empty_loads_left_ = nullptr;
};

/// Holds the marks of a whole text. Each scan replaces those of the one before.
class MarkMap {
public:
    /// Which bytes get a mark.
    struct Wanted {
        ByteSet set;
        bool is_inverted = false; ///< If so, all those that are not in the set.
    };

    Marks scan(Bytes text, const ByteSet& set) { return mark(text, {set}, spaces_[0]); }

    std::pair<Marks, Marks> scan(Bytes text, const Wanted& first, const Wanted& second) {
        return {mark(text, first, spaces_[0]), mark(text, second, spaces_[1])};
    }

private:
    struct Space {
        Buffer<uint64_t> words;
        size_t empty_loads_left = 0;
    };

    static Marks mark(Bytes text, const Wanted& wanted, Space& space) {
        // Each of a cutter's guesses may look through a stretch before the cutter takes it.
        constexpr size_t max_passes = 16;
        space.empty_loads_left = max_passes * (text.size() / Marks::sure_bits + 1);
        const std::span<uint64_t> words = space.words.get(text.size() / 64 + 3);
        std::ranges::fill(words.last(3), 0);
        kernels().mark_members(text.data(), text.size(), wanted.set, words.data());
        if (wanted.is_inverted) {
            std::ranges::transform(words, words.begin(), std::bit_not{});
        }
        // A mark at the end of the text stops every search.
        words[text.size() / 64] |= uint64_t{1} << text.size() % 64;
        return {reinterpret_cast<const uint8_t*>(words.data()), &space.empty_loads_left};
    }

    std::array<Space, 2> spaces_;
};

} // namespace huff::detail
