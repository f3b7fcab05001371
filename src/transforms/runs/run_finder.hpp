// Finds the runs that a rule selects.
#pragma once

#include "base/buffer.hpp"
#include "kernels/kernels.hpp"

#include <algorithm>

namespace huff::detail {

struct RunRule {
    enum class Kind {
        long_runs, ///< Every run of at least min_length, which is 2 to 64.
        /// Each line's newline, as a run of one. In lines of fixed width (DNA, base64, hex dumps)
        /// the gaps are all alike and cost nothing, and the alphabet loses a symbol.
        line_ends,
        crlf_line_ends, ///< The same, and each carriage return before a newline too.
    };
    Kind kind = Kind::long_runs;
    unsigned min_length = 0;
};

class RunFinder {
public:
    RunFinder(Bytes data, Buffer<>& scratch)
        : data_(data), words_((data.size() + 63) / 64), scratch_(scratch) {
        assert(!data.empty());
    }

    /// Roughly how many bytes lie in runs longer than a `Mask` has bits. Very quick.
    template <class Mask>
    [[nodiscard]] size_t bytes_in_long_runs() {
        mark_repeats();
        uint32_t full = 0;
        for (size_t i = 0; i < 8 * words_; i += sizeof(Mask)) {
            full += load<Mask>(repeats_ + i) == static_cast<Mask>(~Mask{0}) ? 1U : 0U;
        }
        return full * 8 * sizeof(Mask);
    }

    /// Calls `found(start, length)` for each run, in order.
    template <class Found>
    void for_each(RunRule rule, Found found) {
        if (rule.kind == RunRule::Kind::long_runs) {
            mark_repeats();
            for_each_long_run(rule.min_length - 1, found);
        } else {
            for_each_line_end(rule.kind == RunRule::Kind::crlf_line_ends, found);
        }
    }

private:
    /// Builds the bitmap on first use, since the rules for line ends do not need it.
    void mark_repeats() {
        if (repeats_ == nullptr) {
            repeats_ = scratch_.get(8 * words_ + overshoot).data();
            std::memset(repeats_ + 8 * (words_ - 1), 0, 16);
            kernels().mark_repeats(data_.data(), data_.size(), repeats_);
        }
    }

    [[nodiscard]] uint64_t word(size_t index) const { return load<uint64_t>(repeats_ + 8 * index); }

    template <class Found>
    void for_each_line_end(bool with_returns, Found found) const {
        for (size_t start = 0, width = 0; start < data_.size(); start += width + 1) {
            // A line as wide as the last needs no search. Any newline inside it stays a literal.
            if (width >= data_.size() - start || data_[start + width] != '\n') {
                const void* const end = std::memchr(&data_[start], '\n', data_.size() - start);
                if (end == nullptr) {
                    return;
                }
                width = static_cast<size_t>(static_cast<const uint8_t*>(end) - &data_[start]);
            }
            if (with_returns && width > 0 && data_[start + width - 1] == '\r') {
                found(start + width - 1, size_t{1});
            }
            found(start + width, size_t{1});
        }
    }

    /// A run of n bytes is n - 1 ones in the bitmap.
    template <class Found>
    void for_each_long_run(unsigned min_ones, Found found) const {
        uint64_t carry = 0;
        for (size_t index = 0; index < words_; ++index) {
            uint64_t low = word(index);
            uint64_t high = word(index + 1);
            uint64_t starts = low & ~(low << 1 | carry);
            carry = low >> 63;
            // Leaves a one only where min_ones of them begin, doubling the reach at each step.
            for (unsigned reach = 1; reach < min_ones;) {
                const unsigned shift = std::min(reach, min_ones - reach);
                low &= low >> shift | high << (64 - shift);
                high &= high >> shift;
                reach += shift;
            }
            for (starts &= low; starts != 0; starts &= starts - 1) {
                const size_t start = 64 * index + static_cast<size_t>(std::countr_zero(starts));
                found(start, ones_from(start) + 1);
            }
        }
    }

    [[nodiscard]] size_t ones_from(size_t start) const {
        size_t offset = start / 8;
        uint64_t zeros = ~load<uint64_t>(repeats_ + offset) >> (start % 8) << (start % 8);
        while (zeros == 0) {
            offset += 8;
            zeros = ~load<uint64_t>(repeats_ + offset);
        }
        return 8 * offset + static_cast<size_t>(std::countr_zero(zeros)) - start;
    }

    Bytes data_;
    size_t words_;
    Buffer<>& scratch_;
    uint8_t* repeats_ = nullptr; // Bit i: byte i equals byte i + 1.
};

} // namespace huff::detail
