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
    void scan(Bytes text, const ByteSet& set) {
        const std::span<uint64_t> words = space_.get(text.size() / 64 + 3);
        std::ranges::fill(words.last(3), 0);
        kernels().mark_members(text.data(), text.size(), set, words.data());
        words[text.size() / 64] |= uint64_t{1} << text.size() % 64;
        bitmap_ = reinterpret_cast<const uint8_t*>(words.data());
    }

    /// The size of the text if there is none. `from` is at most that.
    [[nodiscard]] size_t next(size_t from) const {
        constexpr size_t sure_bits = 56;
        for (;; from += sure_bits) {
            if (const uint64_t bits = load<uint64_t>(bitmap_ + from / 8) >> from % 8; bits != 0)
                [[likely]] {
                return from + static_cast<size_t>(std::countr_zero(bits));
            }
        }
    }

private:
    Buffer<uint64_t> space_;
    const uint8_t* bitmap_ = nullptr;
};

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
