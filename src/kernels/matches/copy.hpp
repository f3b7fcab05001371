// The decoder's copy loop, which has no entropy decoding left in it.
//
// Why this is fast: nearly every match takes the same path. It copies a fixed number of literals
// and a fixed number of earlier bytes, whatever the true counts ("wild copies"), and the next
// match overwrites the excess. Long, overlapping and last matches take the careful path, which is
// also where bad ones are caught.
#pragma once

#include "kernels/kernels.hpp"
#include "kernels/shuffle_tables.hpp"
#include "kernels/wild_copy.hpp"

namespace huff::detail::vector {

/// For each period below 16, the shuffle that repeats a lane's first bytes, and how far a whole
/// number of periods reaches within a lane.
struct PeriodTables {
    Lane shuffles[lane_size];
    uint8_t steps[lane_size];
};
inline constexpr PeriodTables period_tables = [] {
    PeriodTables tables{};
    for (size_t period = 1; period < lane_size; ++period) {
        for (size_t i = 0; i < lane_size; ++i) {
            tables.shuffles[period][i] = static_cast<uint8_t>(i % period);
        }
        tables.steps[period] = static_cast<uint8_t>(lane_size / period * period);
    }
    return tables;
}();

/// Copies a match, which may overlap its source, and writes up to `overshoot` bytes too many.
template <class W>
[[gnu::always_inline]] inline void wild_copy_match(uint8_t* to, size_t offset, size_t length) {
    if (offset >= overshoot) [[likely]] {
        wild_copy<overshoot>(to, to - offset, length);
    } else if (offset >= lane_size) {
        wild_copy<lane_size>(to, to - offset, length);
    } else {
        const auto pattern = W::shuffle_lane(to - offset, period_tables.shuffles[offset].data());
        const size_t step = period_tables.steps[offset];
        for (size_t done = 0; done < length; done += 2 * step) {
            std::memcpy(to + done, &pattern, lane_size);
            std::memcpy(to + done + step, &pattern, lane_size);
        }
    }
}

/// Copies a match to the byte. Each step can take twice as much as the one before.
static inline void exact_copy_match(uint8_t* to, size_t offset, size_t length) {
    for (size_t done = 0; done < length;) {
        const size_t step = offset + done < length - done ? offset + done : length - done;
        std::memcpy(to + done, to - offset, step);
        done += step;
    }
}

template <class W, size_t LiteralStep, size_t MatchStep>
bool copy_matches_in_steps(MatchCopy& state, const uint8_t* counts, const uint8_t* lengths,
                           const uint32_t* offsets, size_t matches) {
    static_assert(LiteralStep <= overshoot && MatchStep <= overshoot);
    uint8_t* out = state.out;
    const uint8_t* literals = state.literals;
    const uint8_t* const history = state.history;
    // Compared as numbers, since a short block has no such place.
    const auto last_wild =
        reinterpret_cast<std::uintptr_t>(state.out_end) - LiteralStep - MatchStep;
#pragma GCC unroll 2
    for (size_t i = 0; i < matches; ++i) {
        size_t count = counts[i];
        size_t length = lengths[i];
        const size_t offset = offsets[i];
        uint8_t* const to = out + count;
        if (count <= LiteralStep && length <= MatchStep && length < offset &&
            reinterpret_cast<std::uintptr_t>(out) <= last_wild &&
            offset <= static_cast<size_t>(to - history)) [[likely]] {
            copy_fixed<LiteralStep>(out, literals);
            copy_fixed<MatchStep>(to, to - offset);
            literals += count;
            out = to + length;
            continue;
        }
        count = count == number_escape ? *state.huge_counts++ : count;
        length = length == number_escape ? *state.huge_lengths++ : length;
        const auto room = static_cast<size_t>(state.out_end - out);
        if (count + length > room || offset - 1 >= static_cast<size_t>(out - history) + count)
            [[unlikely]] {
            return false;
        }
        if (count + length + overshoot <= room) [[likely]] {
            wild_copy<vector_size>(out, literals, count);
            wild_copy_match<W>(out + count, offset, length);
        } else {
            std::memcpy(out, literals, count);
            exact_copy_match(out + count, offset, length);
        }
        literals += count;
        out += count + length;
    }
    state.out = out;
    state.literals = literals;
    return true;
}

template <class W>
bool copy_matches(MatchCopy& state, const uint8_t* counts, const uint8_t* lengths,
                  const uint32_t* offsets, size_t matches) {
    // Wider copies cost time on every match, and narrower ones a misprediction on each long one.
    using Row = uint8_t __attribute__((vector_size(16)));
    static_assert(max_offset_batch / lane_size < 256);
    std::array<Row, 3> sums{};
    assert(matches <= max_offset_batch);
    for (size_t i = 0; i + lane_size <= matches; i += lane_size) {
        const auto length = load<Row>(lengths + i);
        sums[0] -= Row(load<Row>(counts + i) > 16);
        sums[1] -= Row(length > 16);
        sums[2] -= Row(length > 32);
    }
    const auto is_rare = [matches](Row sum) {
        constexpr size_t min_matches_per_long = 32;
        size_t total = 0;
        for (size_t i = 0; i < lane_size; ++i) {
            total += sum[i];
        }
        return total <= matches / min_matches_per_long;
    };
    const auto copy = !is_rare(sums[0])  ? copy_matches_in_steps<W, 32, 64>
                      : is_rare(sums[1]) ? copy_matches_in_steps<W, 16, 16>
                      : is_rare(sums[2]) ? copy_matches_in_steps<W, 16, 32>
                                         : copy_matches_in_steps<W, 16, 64>;
    return copy(state, counts, lengths, offsets, matches);
}

} // namespace huff::detail::vector
