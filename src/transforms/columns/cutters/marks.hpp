// Finds the bytes of a set, such as delimiters, in text. One vector scan marks them in a bitmap, so
// that reaching the next one takes no loop over the bytes between.
#pragma once

#include "base/buffer.hpp"
#include "kernels/kernels.hpp"

#include <algorithm>

namespace huff::detail {

/// Visits the marks in order, and scans a little ahead as it goes.
class MarkScanner {
public:
    /// It is kept apart so that the scanner itself can stay in registers.
    struct Space {
        ByteSet set;
        std::array<uint64_t, 32> words = {};
    };

    MarkScanner(Bytes text, Space& space, size_t start) : text_(text), space_(space), base_(start) {
        scan();
    }

    /// The next mark, or the size of the text if there is none.
    [[gnu::always_inline]] size_t next() {
        while (bits_ == 0)
            [[unlikely]] {
                if (base_ + 64 >= text_.size()) {
                    return text_.size();
                }
                base_ += 64;
                if (++word_ == space_.words.size()) {
                    scan();
                }
                bits_ = space_.words[word_];
            }
        const size_t mark = base_ + static_cast<size_t>(std::countr_zero(bits_));
        bits_ &= bits_ - 1;
        return mark;
    }

private:
    [[gnu::always_inline]] void scan() {
        const Bytes piece = piece_at(text_, base_, 64 * space_.words.size());
        kernels().mark_members(piece.data(), piece.size(), space_.set, space_.words.data());
        word_ = 0;
        bits_ = piece.empty() ? 0 : space_.words[0];
    }

    Bytes text_;
    Space& space_;
    size_t base_; // The position of the lowest bit of `bits_`.
    size_t word_ = 0;
    uint64_t bits_ = 0;
};

/// Finds the next mark from any position.
class MarkMap {
public:
    void scan(Bytes text, const ByteSet& set) { mark(text, set, 0); }
    /// Marks the bytes that are not in the set.
    void scan_for_others(Bytes text, const ByteSet& set) { mark(text, set, UINT64_MAX); }

    /// The size of the text if there is none. `from` is at most that.
    [[nodiscard]] size_t next(size_t from) const {
        constexpr size_t sure_bits = 56; // One load holds so many from any bit position on.
        for (;; from += sure_bits) {
            if (const uint64_t bits = load<uint64_t>(bitmap_ + from / 8) >> from % 8; bits != 0)
                [[likely]] {
                return from + static_cast<size_t>(std::countr_zero(bits));
            }
        }
    }

private:
    void mark(Bytes text, const ByteSet& set, uint64_t flipped) {
        const std::span<uint64_t> words = space_.get(text.size() / 64 + 3);
        std::ranges::fill(words.last(3), 0);
        kernels().mark_members(text.data(), text.size(), set, words.data());
        for (size_t i = 0; i < words.size() && flipped != 0; ++i) {
            words[i] ^= flipped;
        }
        // A mark at the end of the text stops every search.
        words[text.size() / 64] |= uint64_t{1} << text.size() % 64;
        bitmap_ = reinterpret_cast<const uint8_t*>(words.data());
    }

    Buffer<uint64_t> space_;
    const uint8_t* bitmap_ = nullptr;
};

} // namespace huff::detail
