// The match search, written once for any type `W` of vector words.
//
// Why this is fast: a classic search hashes, looks up and compares one position after another,
// and mispredicts a branch for every match. Here each step is done for a whole tile before the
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

/// Reads the table's entry for each position, and replaces it for one position in `Spacing`.
template <size_t Spacing>
[[gnu::always_inline]] static inline void swap_entries(uint32_t* table, const uint32_t* indices,
                                                       const uint32_t* entries, size_t size,
                                                       uint32_t* old_entries) {
    const auto swap = [&](size_t i, bool replaces) {
        uint32_t& slot = table[indices[i]];
        old_entries[i] = slot;
        if (replaces) {
            slot = entries[i];
        }
    };
    constexpr size_t group = 8;
    size_t done = 0;
    for (; done + group <= size; done += group) {
#pragma GCC unroll 8
        for (size_t i = 0; i < group; ++i) {
            swap(done + i, i % Spacing == 0);
        }
    }
    for (; done < size; ++done) {
        swap(done, done % Spacing == 0);
    }
}

template <class W>
void find_candidates(const uint8_t* data, uint32_t start, size_t count, const HashTable& table,
                     uint32_t* offsets, uint8_t* found) {
    using Words = typename W::Words;
    assert(start > first_searched && start + count <= size_t{1} << table.position_bits);
    constexpr size_t batch = 256; // Its indices and entries stay in the first cache level.
    alignas(64) uint32_t indices[batch];
    alignas(64) uint32_t entries[batch];
    const HashTable local = table; // The stores below could alias the original.
    assert(local.index_bits <= local.position_bits);
    for (size_t done = 0; done < count; done += batch, offsets += batch, found += batch / 8) {
        const size_t size = count - done < batch ? count - done : batch;
        const auto first = static_cast<uint32_t>(start + done);
        const auto hash_all = [&](auto words) {
            const uint8_t* const strings = data + first;
            Words positions = lane_numbers<W>() + first;
#pragma GCC unroll 2
            for (size_t i = 0; i < size; i += W::count, positions += W::count) {
                const Words hash = hash_strings<W>(strings + i, local.length, words);
                store_words(indices + i, hash >> (32 - local.index_bits));
                store_words(entries + i,
                            (hash << local.index_bits & ~0U << local.position_bits) + positions);
            }
        };
        // The usual lengths get a copy of the loop in which the compiler knows the word count.
        const size_t words = (local.length + 3) / 4;
        words == 2   ? hash_all(std::integral_constant<size_t, 2>{})
        : words == 3 ? hash_all(std::integral_constant<size_t, 3>{})
                     : hash_all(words);

        if (local.is_sparse) {
            swap_entries<2>(local.entries, indices, entries, size, offsets);
        } else {
            swap_entries<1>(local.entries, indices, entries, size, offsets);
        }

        for (size_t i = 0; i < size; i += 16) {
            uint32_t bits = 0;
#pragma GCC unroll 4
            for (size_t part = 0; part < 16; part += W::count) {
                const Words offset =
                    load_words<W>(entries + i + part) - load_words<W>(offsets + i + part);
                const auto likely = offset <= local.max_offset;
                store_words(offsets + i + part, likely ? offset : Words{} + idle_offset);
                bits |= W::mask_at_most(offset, local.max_offset) << part;
            }
            store(found + i / 8, static_cast<uint16_t>(load<uint16_t>(found + i / 8) | bits));
        }
    }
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

    /// A match, as one number that is larger for a better one, so that choosing needs no branch.
    /// It starts `gap` bytes after the cursor.
    struct Ranked {
        uint64_t key;

        /// From the top, the key holds a score, the length, the gap and the offset. The score is
        /// about the bits saved: four for each byte matched, less four for each literal in the gap,
        /// plus the leading `zeros` of the offset, as a short offset is cheaper.
        static Ranked of(uint64_t gap, uint64_t length, uint64_t offset, uint64_t zeros) {
            constexpr uint64_t score = uint64_t{1} << 48;
            constexpr uint64_t per_byte = 4 * score + (uint64_t{1} << 40);
            return {(zeros + 4 * 64) * score + length * per_byte + gap * per_gap + offset};
        }
        static constexpr uint64_t per_gap = (uint64_t{1} << 32) - (uint64_t{4} << 48);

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
        // The candidates are ranked as if `gap` were 0, and the winner is corrected at the end.
        uint64_t top = 0;
        for (size_t table = 0; table < (OneTable ? 1 : tile.tables); ++table) {
#pragma GCC unroll 4
            for (size_t later = 0; later < Lookahead; ++later) {
                const size_t offset = offsets[table * Tile::row_size + later];
                const size_t length = trailing_zeros(~(mask_equal(here, here - offset) >> later));
                top = greater(top, Ranked::of(later, length, offset, leading_zeros(offset)).key);
            }
        }
        return {only_if(Ranked{top}.length() >= min_new_length, top + gap * Ranked::per_gap)};
    }

    /// The first match at the last offset, which takes no raw bits. Structured data often goes on
    /// there after a few changed bytes.
    [[gnu::always_inline]] static Ranked resumed_match(const uint8_t* at, size_t offset) {
        static_assert(Tile::min_match_length == 3);
        const uint64_t same = mask_equal(at, at - offset);
        const uint64_t triples = same & same >> 1 & same >> 2;
        const size_t gap = trailing_zeros(triples);
        return {only_if(triples != 0,
                        Ranked::of(gap, trailing_zeros(~(same >> gap % 64)), offset, 64).key)};
    }

    [[gnu::always_inline]] void locate(const Tile& tile) {
        const size_t index = cursor - tile.start;
        const uint64_t ahead = load<uint64_t>(tile.found + index / 8) >> (index % 8);
        skipped = lesser(trailing_zeros(ahead | uint64_t{1} << max_skip), end - cursor);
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
        const size_t alike =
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

/// Each part was walked as if no match ran into it, so its first matches may need trimming.
static inline Match* append_part(const Match* first, const Match* last, uint32_t& covered,
                                 Match* out) {
    for (; first != last && first->start < covered; ++first) {
        const uint32_t end = first->start + first->length;
        if (end >= covered + Tile::min_match_length) {
            *out++ = {covered, end - covered, first->offset};
            covered = end;
        }
    }
    if (first != last) {
        covered = last[-1].start + last[-1].length;
        std::memmove(out, first, static_cast<size_t>(last - first) * sizeof(Match));
    }
    return out + (last - first);
}

template <class W, bool OneTable, size_t Lookahead, bool Resumes>
[[gnu::noinline]] size_t walk_parts(const Tile& shared_tile, Match* out) {
    const Tile tile = shared_tile; // A copy, which writing a match cannot change.
    using Walk = PartWalk<W, OneTable, Lookahead, Resumes>;
    constexpr size_t room = Tile::max_matches / Tile::parts;
    const uint32_t size = tile.end - tile.start;
    uint32_t covered = tile.previous.start + tile.previous.length;
    Walk walks[Tile::parts];
    Walk* active[Tile::parts];
    size_t active_count = 0;
    for (uint32_t i = 0; i < Tile::parts; ++i) {
        const auto start = static_cast<uint32_t>(tile.start + size * i / Tile::parts);
        const auto end = static_cast<uint32_t>(tile.start + size * (i + 1) / Tile::parts);
        walks[i] = {start, i == 0 ? covered : start, end, tile.previous.offset, out + i * room};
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
    Match* next = out;
    for (size_t i = 0; i < Tile::parts; ++i) {
        next = append_part(out + i * room, walks[i].out, covered, next);
    }
    return static_cast<size_t>(next - out);
}

template <class W>
size_t walk_tile(const Tile& tile, Match* out) {
    assert(tile.end - tile.start <= Tile::max_size && tile.previous.offset <= tile.start);
    assert(tile.lookahead == Tile::max_lookahead || tile.tables == 1);
    if (tile.tables > 1) {
        return walk_parts<W, false, Tile::max_lookahead, true>(tile, out);
    }
    size_t count = 0;
    with_constant<1, Tile::max_lookahead>(
        static_cast<unsigned>(tile.lookahead), [&]<size_t Lookahead>() {
            count = tile.resumes ? walk_parts<W, true, Lookahead, true>(tile, out)
                                 : walk_parts<W, true, Lookahead, false>(tile, out);
        });
    return count;
}

} // namespace huff::detail::vector
