// The match search, written once for any type `W` of vector words.
//
// Why this is fast: a classic search hashes, looks up and compares one position after another,
// and mispredicts a branch for every match. Here each step is done for many positions before the
// next, and none of them branches on the data:
//
// 1. Hash every position, with vector multiplies.
// 2. Swap each position's entry with the table's.
// 3. Subtract the old entries from the new. Where the check bits cancel, what is left is the
//    offset of a likely match. That gives a bitmap of candidates without touching the history.
// 4. Walk the bitmap from match to match, in several parts of the tile at once.
#pragma once

#include "kernels/kernels.hpp"
#include "kernels/with_constant.hpp"

namespace huff::detail::vector {

/// The hashes of the strings of `length` bytes that start at W::count positions from `at`.
template <class W>
[[gnu::always_inline]] inline typename W::Words hash_strings(const uint8_t* at, size_t length,
                                                             size_t words) {
    typename W::Words hash = W::overlapping(at) * (length < 4 ? golden_ratio << 8 : golden_ratio);
    for (size_t word = 1; word < words; ++word) {
        // The last word overlaps the one before, so that it ends with the string.
        const size_t next = word + 1 < words ? 4 * word : length - 4;
        hash = ((hash ^ hash >> 15) + W::overlapping(at + next)) * golden_ratio;
    }
    return hash;
}

/// Steps 1 to 3. One position in `Spacing` is entered into the table, which is passed as a copy,
/// since the stores could alias the original.
template <class W, size_t Spacing, class WordCount>
void find_in_groups(const uint8_t* data, uint32_t start, size_t count, const HashTable table,
                    WordCount words, uint32_t* offsets, uint8_t* found) {
    using Words = typename W::Words;
    constexpr size_t group = 16;
    constexpr size_t ring_size = 16 * group;
    alignas(64) uint32_t indices[ring_size];
    alignas(64) uint32_t entries[ring_size];
    Words positions = lane_numbers<W>() + start;
    const auto hash_group = [&](size_t i) {
#pragma GCC unroll 4
        for (size_t part = 0; part < group; part += W::count, positions += W::count) {
            const Words hash = hash_strings<W>(data + start + i + part, table.length, words);
            store_words(indices + i % ring_size + part, hash >> (32 - table.index_bits));
            store_words(entries + i % ring_size + part,
                        (hash << table.index_bits & ~0U << table.position_bits) + positions);
        }
    };
    const auto swap_group = [&](size_t i, size_t size) {
#pragma GCC unroll 16
        for (size_t j = 0; j < size; ++j) {
            uint32_t& slot = table.entries[indices[i % ring_size + j]];
            offsets[i + j] = slot;
            if (j % Spacing == 0) {
                slot = entries[i % ring_size + j];
            }
        }
    };
    const auto subtract_group = [&](size_t i) {
        uint32_t bits = 0;
#pragma GCC unroll 4
        for (size_t part = 0; part < group; part += W::count) {
            const Words offset =
                load_words<W>(entries + i % ring_size + part) - load_words<W>(offsets + i + part);
            const auto likely = offset <= table.max_offset;
            store_words(offsets + i + part, likely ? offset : Words{} + idle_offset);
            bits |= W::mask_at_most(offset, table.max_offset) << part;
        }
        store(found + i / 8, static_cast<uint16_t>(load<uint16_t>(found + i / 8) | bits));
    };
    // The swaps mostly wait for the table. So each step lags a few groups behind the one before,
    // and the CPU works on the other two meanwhile. Until a step has begun, its place wraps around
    // to a number that is too large.
    constexpr size_t lag = 4 * group;
    for (size_t lead = 0; lead < count + 2 * lag; lead += group) {
        if (lead < count) {
            hash_group(lead);
        }
        if (const size_t i = lead - lag; i < count / group * group) {
            swap_group(i, group);
        } else if (i < count) {
            swap_group(i, count - i);
        }
        if (const size_t i = lead - 2 * lag; i < count) {
            subtract_group(i);
        }
    }
}

template <class W>
void find_candidates(const uint8_t* data, uint32_t start, size_t count, const HashTable& table,
                     uint32_t* offsets, uint8_t* found) {
    assert(start > first_searched && start + count <= size_t{1} << table.position_bits);
    assert(table.index_bits <= table.position_bits);
    const auto find = [&](auto words) {
        table.is_sparse ? find_in_groups<W, 2>(data, start, count, table, words, offsets, found)
                        : find_in_groups<W, 1>(data, start, count, table, words, offsets, found);
    };
    // The usual lengths get a copy of the loop in which the compiler knows the word count.
    const size_t words = (table.length + 3) / 4;
    words == 2   ? find(std::integral_constant<size_t, 2>{})
    : words == 3 ? find(std::integral_constant<size_t, 3>{})
                 : find(words);
}

/// Selections in forms that compile to no branch, since the data would make one unpredictable.
static inline uint64_t only_if(bool condition, uint64_t value) {
    return value & (0 - uint64_t{condition});
}

static inline uint64_t lesser(uint64_t a, uint64_t b) {
    return a < b ? a : b;
}

static inline uint64_t greater(uint64_t a, uint64_t b) {
    return a < b ? b : a;
}

/// Chooses matches in one part of a tile. A step has three phases: locate, choose and emit. With
/// `Resumes`, it also tries the last offset again.
template <class W, bool OneTable, size_t Lookahead, bool Resumes>
struct PartWalk {
    /// Longer comparisons tell the candidates of several tables apart, but add nothing for one.
    static constexpr uint32_t compare_size = OneTable ? 32 : 64;
    /// A step looks this far for a candidate; one load of the bitmap covers it.
    static constexpr uint32_t max_skip = 48;
    /// A shorter candidate is a hash collision, or idle_offset where there is no run.
    static constexpr uint32_t min_new_length = 4;

    /// A match's score is about the bits that it saves: so many for each byte matched, less as many
    /// for each literal before it, plus the leading zeros of the offset, as a short one is cheaper.
    /// To keep it above 0, the literals count down from 64.
    static constexpr uint64_t byte_score = 4;

    /// A match, as one number that is larger for a better one, so that choosing needs no branch.
    /// It starts `gap` bytes after the cursor.
    struct Ranked {
        uint64_t key;

        /// From the top, the key holds the score, the length, the gap and the offset.
        static Ranked of(uint64_t score, uint64_t length, uint64_t gap, uint64_t offset) {
            return {score << 48 | length << 40 | gap << 32 | offset};
        }

        [[nodiscard]] size_t length() const { return key >> 40 & 0xFF; }
        [[nodiscard]] size_t gap() const { return key >> 32 & 0xFF; }
        [[nodiscard]] uint32_t offset() const { return static_cast<uint32_t>(key); }
    };

    [[gnu::always_inline]] static uint64_t mask_equal(const uint8_t* a, const uint8_t* b) {
        const uint64_t low = W::mask_equal_32(a, b);
        return compare_size == 32 ? low : low | uint64_t{W::mask_equal_32(a + 32, b + 32)} << 32;
    }

    uint32_t cursor;         ///< Where the search goes on.
    uint32_t literals_start; ///< The end of the last match.
    uint32_t end;
    uint32_t last_offset;
    Match* out;
    // From one phase of a step to the next.
    size_t skipped = 0;
    Ranked best{};

    /// The best candidate of the next position that has one, and of those just after it.
    [[gnu::always_inline]] static Ranked best_candidate(const Tile& tile, size_t start,
                                                        size_t gap) {
        const uint8_t* const here = tile.data + start + gap;
        const uint32_t* const offsets = tile.offsets + (start + gap - tile.start);
        // Each candidate's score, as if `gap` were 0, stands above its table and its position. So
        // the rest of a match needs working out for the winner only.
        constexpr size_t per_table = std::bit_ceil(Tile::max_lookahead);
        constexpr size_t per_score = per_table * (OneTable ? 1 : std::bit_ceil(Tile::max_tables));
        uint64_t top = 0;
        for (size_t table = 0; table < (OneTable ? 1 : tile.tables); ++table) {
#pragma GCC unroll 4
            for (size_t later = 0; later < Lookahead; ++later) {
                const size_t offset = offsets[table * Tile::row_size + later];
                // It may be less than `later`, so it must wrap around as wide as the score does.
                const uint64_t length = trailing_zeros(~(mask_equal(here, here - offset) >> later));
                const uint64_t score = leading_zeros(offset) + byte_score * (length - later);
                top = greater(top, score * per_score + table * per_table + later);
            }
        }
        const size_t later = Lookahead == 1 ? 0 : top % per_table;
        const size_t offset = offsets[top % per_score / per_table * Tile::row_size + later];
        const uint64_t score = top / per_score;
        const uint64_t length = (score + byte_score * later - leading_zeros(offset)) / byte_score;
        return {
            only_if(length >= min_new_length,
                    Ranked::of(score + byte_score * (64 - gap), length, gap + later, offset).key)};
    }

    /// The first match at the last offset, which takes no raw bits. Structured data often goes on
    /// there after a few changed bytes.
    [[gnu::always_inline]] static Ranked resumed_match(const uint8_t* at, size_t offset) {
        static_assert(Tile::min_match_length == 3);
        const uint64_t same = mask_equal(at, at - offset);
        const uint64_t triples = same & same >> 1 & same >> 2;
        const uint64_t gap = trailing_zeros(triples);
        const uint64_t length = trailing_zeros(~(same >> gap % 64));
        const uint64_t score = 64 + byte_score * (length + 64 - gap);
        return {only_if(triples != 0, Ranked::of(score, length, gap, offset).key)};
    }

    [[gnu::always_inline]] void locate(const Tile& tile) {
        const size_t index = cursor - tile.start;
        const uint64_t ahead = load<uint64_t>(tile.found + index / 8) >> (index % 8);
        skipped = static_cast<size_t>(
            lesser(trailing_zeros(ahead | uint64_t{1} << max_skip), end - cursor));
        const uint8_t* const here = tile.data + cursor + skipped;
        __builtin_prefetch(here - tile.offsets[index + skipped]);
    }

    [[gnu::always_inline]] void choose(const Tile& tile) {
        const Ranked fresh = best_candidate(tile, cursor, skipped);
        if constexpr (!Resumes) {
            best = fresh;
            return;
        }
        const Ranked again = resumed_match(tile.data + cursor, last_offset);
        // If the resumed match ends about where the other starts, both can be had.
        const bool fits_before = (again.key != 0) & (again.gap() + again.length() <= skipped + 1);
        best = {greater(again.key, only_if(!fits_before, fresh.key))};
    }

    [[gnu::always_inline]] void emit(const Tile& tile) {
        const size_t start = cursor;
        if (best.key == 0) [[unlikely]] {
            cursor = static_cast<uint32_t>(start + skipped + 1);
            return;
        }

        const uint32_t offset = best.offset();
        auto from = static_cast<uint32_t>(start + best.gap());
        auto to = static_cast<uint32_t>(from + best.length());
        // A table keeps only the latest place of a string, so a match is often found late.
        const uint8_t* const before = tile.data + from - sizeof(uint64_t);
        const uint64_t alike =
            leading_zeros(load<uint64_t>(before) ^ load<uint64_t>(before - offset)) / 8;
        const auto earlier = static_cast<uint32_t>(lesser(alike, from - literals_start));
        from -= earlier;
        const bool may_go_on =
            best.length() + (Resumes ? best.gap() : Lookahead - 1) >= compare_size;
        if (may_go_on | (earlier == sizeof(uint64_t))) [[unlikely]] {
            extend(tile, from, to, offset);
        }
        *out++ = {from, to - from, offset};
        cursor = literals_start = to;
        last_offset = offset;
    }

    /// Extends a match in both directions, beyond what the fixed compares have seen. The source
    /// stays clear of the first eight bytes, so that emit() may read before it when the offset is
    /// used again.
    [[gnu::always_inline]] void extend(const Tile& tile, uint32_t& from, uint32_t& to,
                                       uint32_t offset) const {
        const uint8_t* const data = tile.data;
        while (from > literals_start && from > offset + sizeof(uint64_t) &&
               data[from - 1] == data[from - 1 - offset]) {
            --from;
        }
        for (; to + 32 <= tile.match_limit; to += 32) {
            if (const uint32_t differ = ~W::mask_equal_32(data + to, data + to - offset)) {
                to += static_cast<uint32_t>(trailing_zeros(differ));
                return;
            }
        }
        while (to < tile.match_limit && data[to] == data[to - offset]) {
            ++to;
        }
    }
};

template <class W, bool OneTable, size_t Lookahead, bool Resumes>
[[gnu::noinline]] void walk_parts(const Tile& shared_tile, Match* out, Match** ends) {
    const Tile tile = shared_tile; // A copy, which writing a match cannot change.
    using Walk = PartWalk<W, OneTable, Lookahead, Resumes>;
    const uint32_t size = tile.end - tile.start;
    const uint32_t covered = tile.previous.start + tile.previous.length;
    Walk walks[Tile::parts];
    Walk* active[Tile::parts];
    size_t active_count = 0;
    for (uint32_t i = 0; i < Tile::parts; ++i) {
        const auto start = static_cast<uint32_t>(tile.start + size * i / Tile::parts);
        const auto end = static_cast<uint32_t>(tile.start + size * (i + 1) / Tile::parts);
        walks[i] = {start, i == 0 ? covered : start, end, tile.previous.offset,
                    out + i * Tile::part_room};
        active[active_count] = &walks[i];
        active_count += start < end ? 1 : 0;
    }
    // A step is one long chain of loads. Taking all parts through each phase in turn gives the CPU
    // independent work to do meanwhile.
    while (active_count > 0) {
        for (size_t i = 0; i < active_count; ++i) {
            active[i]->locate(tile);
        }
        for (size_t i = 0; i < active_count; ++i) {
            active[i]->choose(tile);
        }
        size_t kept = 0;
        for (size_t i = 0; i < active_count; ++i) {
            Walk& walk = *active[i];
            walk.emit(tile);
            active[kept] = &walk;
            kept += walk.cursor < walk.end ? 1 : 0;
        }
        active_count = kept;
    }
    for (size_t i = 0; i < Tile::parts; ++i) {
        ends[i] = walks[i].out;
    }
}

template <class W>
void walk_tile(const Tile& tile, Match* out, Match** ends) {
    assert(tile.end - tile.start <= Tile::max_size && tile.previous.offset <= tile.start);
    assert(tile.tables == 1 ||
           (tile.lookahead == Tile::max_lookahead && tile.tables <= Tile::max_tables));
    if (tile.tables > 1) {
        return walk_parts<W, false, Tile::max_lookahead, true>(tile, out, ends);
    }
    with_constant<1, Tile::max_lookahead>(
        static_cast<unsigned>(tile.lookahead), [&]<size_t Lookahead>() {
            tile.resumes ? walk_parts<W, true, Lookahead, true>(tile, out, ends)
                         : walk_parts<W, true, Lookahead, false>(tile, out, ends);
        });
}

} // namespace huff::detail::vector
