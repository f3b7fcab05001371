// Block sorting, after Burrows and Wheeler (1994). Each byte is put in the order of the text that
// follows it, so bytes that come before the same words stand together, mostly in runs. See "Sorted
// blocks" in docs/format.md.
//
// A run is sent as one symbol, which holds its length and its byte's rank among the recent ones
// (move-to-front). Which ranks and lengths are likely changes all the time. A static tree cannot
// follow that, so there are several, and running means of the last few runs choose among them.
#pragma once

#include "base/bytes.hpp"

#include <algorithm>
#include <array>
#include <numeric>

namespace huff::detail {

/// The block is restored as up to so many equal stripes at once, to hide the wait for memory.
inline constexpr size_t max_sorted_stripes = 64;
inline constexpr size_t max_sorted_contexts = 128;

/// A class of numbers. The raw bits say which of them is meant.
struct NumberClass {
    uint8_t first;
    uint8_t raw_width;
};

inline constexpr std::array<NumberClass, 24> rank_classes{{
    {0, 0},  {1, 0},  {2, 0},  {3, 0},  {4, 0},  {5, 0},  {6, 0},   {7, 0},
    {8, 0},  {9, 0},  {10, 1}, {12, 1}, {14, 1}, {16, 2}, {20, 2},  {24, 2},
    {28, 2}, {32, 3}, {40, 3}, {48, 4}, {64, 5}, {96, 5}, {128, 6}, {192, 6},
}};
/// For the last class, a symbol in a sequence of its own and its raw bits give the rest of the
/// length.
inline constexpr std::array<NumberClass, 10> length_classes{{
    {1, 0},
    {2, 0},
    {3, 0},
    {4, 0},
    {5, 1},
    {7, 1},
    {9, 2},
    {13, 3},
    {21, 4},
    {37, 0},
}};
inline constexpr size_t long_run_class = length_classes.size() - 1;
inline constexpr unsigned long_run_precision = 2;
inline constexpr size_t run_symbol_count = rank_classes.size() * length_classes.size();

constexpr uint8_t run_symbol(size_t rank_class, size_t length_class) {
    return static_cast<uint8_t>(length_class * rank_classes.size() + rank_class);
}

/// What the last few runs were like: a quick and a slow moving average of their rank classes, and
/// one of their length classes. The factors, which the format fixes, scale each to fit a byte.
class RunMeans {
public:
    static constexpr size_t count = 3;

    void add(uint32_t rank_class, uint32_t length_class) {
        quick_rank_ += 160 * rank_class - quick_rank_ / 4;
        slow_rank_ += 160 * rank_class - slow_rank_ / 32;
        length_ += 400 * length_class - length_ / 4;
    }

    [[nodiscard]] std::array<uint32_t, count> values() const {
        return {quick_rank_ / 64, slow_rank_ / 512, length_ / 64};
    }

private:
    uint32_t quick_rank_ = 0;
    uint32_t slow_rank_ = 0;
    uint32_t length_ = 0;
};

/// Each mean is cut into levels by thresholds, and the three levels together are the context.
class ContextMap {
public:
    /// A mean's level is the number of its `thresholds` that it reaches.
    void add_mean(Bytes thresholds) {
        for (size_t value = 0; value < 256; ++value) {
            const auto level =
                std::ranges::count_if(thresholds, [value](uint8_t at) { return value >= at; });
            parts_[means_][value] = static_cast<uint8_t>(static_cast<size_t>(level) * size_);
        }
        ++means_;
        size_ *= thresholds.size() + 1;
    }

    [[nodiscard]] size_t size() const { return size_; }

    [[nodiscard]] size_t context_of(const RunMeans& means) const {
        const auto values = means.values();
        return size_t{parts_[0][values[0]]} + parts_[1][values[1]] + parts_[2][values[2]];
    }

private:
    std::array<std::array<uint8_t, 256>, RunMeans::count> parts_{};
    size_t means_ = 0;
    size_t size_ = 1;
};

/// All byte values, the latest first.
class RecentBytes {
public:
    RecentBytes() { std::iota(bytes_.begin(), bytes_.end(), uint8_t{0}); }

    [[nodiscard]] size_t rank_of(uint8_t byte) const {
        for (size_t rank = 0;; rank += sizeof(uint64_t)) {
            // Subtracting 1 from a zero byte sets its top bit, and no lower byte's.
            constexpr uint64_t ones = 0x0101010101010101;
            const uint64_t differ = load<uint64_t>(&bytes_[rank]) ^ (ones * byte);
            if (const uint64_t zeros = (differ - ones) & ~differ & ones << 7) {
                return rank + static_cast<size_t>(std::countr_zero(zeros)) / 8;
            }
        }
    }

    /// Moves the byte of that rank to the front for a run, and returns it.
    uint8_t move_to_front(size_t rank, bool is_single) {
        const uint8_t byte = bytes_[rank];
        // The first two words are moved without a branch, as most ranks lie there.
        uint64_t carried = byte;
        for (size_t at = 0; at <= (rank | 15); at += sizeof(uint64_t)) {
            const auto word = load<uint64_t>(&bytes_[at]);
            const uint64_t moved = up_to(rank, at);
            store(&bytes_[at], ((word << 8 | carried) & moved) | (word & ~moved));
            carried = word >> 56;
        }
        // A rare byte that came alone is unlikely to come again soon. So if the last run was such a
        // byte, which is now second, it goes a third of the way back to its old rank. That makes
        // text about 1% smaller.
        const auto word = load<uint64_t>(bytes_.data());
        const uint64_t passed = up_to(setback_, 0) & ~uint64_t{0xFF};
        store(bytes_.data(), (word & ~(up_to(setback_ + 1, 0) & ~uint64_t{0xFF})) |
                                 (word >> 8 & passed) | (word & 0xFF00) << 8 * setback_);
        setback_ = std::min<size_t>((rank + 1) / 3, is_single ? 6 : 0);
        return byte;
    }

private:
    /// From place 255 - rank on, a mask over the bytes up to that rank.
    static constexpr auto moved_masks = [] {
        std::array<uint8_t, 256 + 16> masks{};
        std::fill_n(masks.begin(), 256, 0xFF);
        return masks;
    }();

    /// A mask over those bytes of the word from `at` on whose rank is at most `rank`.
    static uint64_t up_to(size_t rank, size_t at) {
        return load<uint64_t>(&moved_masks[255 - rank + at]);
    }

    size_t setback_ = 0; // How many places further back the last run's byte is to go.
    alignas(64) std::array<uint8_t, 256> bytes_;
};

} // namespace huff::detail
