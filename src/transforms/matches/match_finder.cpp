#include "transforms/matches/match_finder.hpp"

#include "transforms/matches/repeat_scan.hpp"
#include "transforms/region.hpp"
#include "transforms/text.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

/// An input up to this size spends more of its time on trees, and makes up for it with a search
/// that does not look ahead.
constexpr size_t max_size_without_lookahead = 8 * kib;
/// A sparse table misses half of the matches of just its length, and short ones are too common for
/// that. But a lone table in a long sequence gains about as much by keeping its entries longer.
constexpr unsigned min_sparse_length = 8;
constexpr size_t found_size = Tile::row_size / 8 + sizeof(uint64_t);

/// The shortest matches save so few bits that only a near offset leaves any.
uint32_t max_offset_for(unsigned length, unsigned position_bits) {
    return (1U << (length <= 3 ? 12 : length == 4 ? 16 : position_bits)) - 1;
}

/// The shortest string that a greedy search should look for. A table keeps only the latest place of
/// each string, so short strings hide the long matches of logs and tables behind nearer ones, while
/// long strings miss the short matches of prose and programs.
unsigned best_length_for(Bytes data, size_t sequence_size, bool has_longer_table, bool is_column) {
    const size_t sampled = std::min(kib, data.size() / 16 + alphabet_size);
    const Estimate counted =
        estimate(count_sample(data, static_cast<unsigned>(data.size() / sampled + 1)));
    const auto entropy_is_below = [&](Bits quarter_bits) {
        return 4 * counted.entropy < quarter_bits * counted.total;
    };
    // In quarters of a bit for each byte: 3.5, 4.5 and 5.25 bits.
    constexpr Bits above_digits = 14;
    constexpr Bits above_simple_tables = 18;
    constexpr Bits above_prose = 21;

    // A quarter of the positions of a table or log repeat within a few lines. Prose has far fewer.
    constexpr size_t pieces = 4;
    unsigned share = 0;
    for (size_t i = 0; i < pieces && sequence_size > region_size; ++i) {
        share += near_repeat_share(data, i, 6, true);
    }
    const bool is_tabular = share / pieces >= 256 / 4;

    // A string should hold some 26 bits in prose and programs, and 36 in tables. So the lower the
    // entropy, as in DNA or digits, the longer it is. Markup and code look like tables but have
    // short matches too, which a search can afford if it has a second table for longer ones.
    unsigned length = entropy_is_below(above_digits) ? 12
                      : is_tabular                   ? (entropy_is_below(above_simple_tables) ? 8
                                                        : has_longer_table || is_column       ? 6
                                                                                              : 7)
                                                     : (entropy_is_below(above_prose) ? 6 : 5);
    // A lone table does as well on other text with one byte more, and finds fewer matches to code.
    // That does not hold in a column, whose values are short.
    if (length <= 6 && !is_tabular && !has_longer_table && !is_column && looks_like_text(data)) {
        ++length;
    }
    // Near offsets are cheap, so in a short sequence shorter matches pay.
    return length - (sequence_size <= 16 * kib ? 2 : sequence_size <= 128 * kib ? 1 : 0);
}

/// Trying the last offset again takes a third of a walk's time. It pays in binary records and in
/// tables, but in prose and source code it only finds short matches that spoil longer ones.
bool resuming_pays(std::span<const Match> matches) {
    constexpr size_t max_matches_per_resumed = 8;
    size_t resumed = 0;
    for (size_t i = 1; i < matches.size(); ++i) {
        resumed += matches[i].offset == matches[i - 1].offset ? 1U : 0U;
    }
    return resumed * max_matches_per_resumed >= matches.size();
}

/// Tables are sized to the input, since clearing them would otherwise outweigh a small search.
unsigned index_bits_for(size_t size, unsigned length, const MatchSearch& search) {
    // In a chunk over 1 MiB, only the tables for 8 and 12 bytes grow in proportion, which is enough
    // to find each distant match. If all did, they would take 140 MiB. Those for the shortest
    // strings do not grow, since such strings are few and only pay nearby.
    const auto doublings = static_cast<unsigned>(std::bit_width((size - 1) / usual_sequence_size));
    const unsigned growth = length == 8 || length == 12 ? doublings
                            : length <= 4               ? 0
                                                        : doublings / 2;
    return std::clamp(static_cast<unsigned>(std::bit_width(size * 2 / 3)), 8U,
                      search.index_bits + growth);
}

} // namespace

void MatchFinder::reset(Bytes sequence, const MatchSearch& search) {
    const unsigned position_bits =
        std::max(usual_position_bits, static_cast<unsigned>(std::bit_width(sequence.size() - 1)));
    assert(position_bits <= max_position_bits);
    search_ = search;
    tables_ = std::span(table_space_)
                  .first(static_cast<size_t>(std::ranges::find(search.lengths, 0) -
                                             search.lengths.begin()));
    size_t entry_count = 0;
    for (size_t i = 0; i < tables_.size(); ++i) {
        tables_[i] = {nullptr, index_bits_for(sequence.size(), search.lengths[i], search),
                      position_bits, 0, 0};
        entry_count += size_t{1} << tables_[i].index_bits;
    }
    if (sequence.size() > usual_sequence_size) {
        large_entries_ = {}; // First, so that the old and new never add up.
        large_entries_ = LargeMemory(entry_count * sizeof(uint32_t));
    }
    uint32_t* next_entry = sequence.size() > usual_sequence_size
                               ? elements_of<uint32_t>(large_entries_.bytes())
                               : entries_.get(entry_count).data();
    for (HashTable& table : tables_) {
        table.entries = next_entry;
        next_entry = std::fill_n(next_entry, size_t{1} << table.index_bits, first_searched);
    }

    // The search must stop search_reach bytes before the end of its data. A short sequence would
    // lose a noticeable part of its matches to that, so it is searched in a padded copy.
    const bool copied = sequence.size() <= max_region_size;
    const auto [offsets, found, walked, copy] = carve(
        memory_, tables_.size() * Tile::row_size * sizeof(uint32_t), found_size,
        Tile::parts * Tile::part_room * sizeof(Match), copied ? sequence.size() + search_reach : 0);
    offsets_ = elements_of<uint32_t>(offsets);
    found_ = found.data();
    walked_ = elements_of<Match>(walked);
    data_ = sequence;
    if (copied) {
        std::fill(std::ranges::copy(sequence, copy.begin()).out, copy.end(), 0);
        data_ = copy;
    }
    search_end_ = data_.size() - search_reach;
    entered_ = first_searched + 1;
    lookahead_ =
        tables_.size() == 1 && sequence.size() <= max_size_without_lookahead ? 1 : search.lookahead;
    previous_ = {0, 0, idle_offset};
}

void MatchFinder::adapt_to(Bytes data, bool is_column) {
    // The optimal parser weighs short matches at their true price, so they do it no harm.
    const unsigned best = search_.passes == 0
                              ? best_length_for(data, data_.size(), tables_.size() > 1, is_column)
                              : 0;
    const unsigned added = best - std::min<unsigned>(best, search_.lengths[0]);
    for (size_t i = 0; i < tables_.size(); ++i) {
        HashTable& table = tables_[i];
        table.length = search_.lengths[i] + added;
        table.max_offset = max_offset_for(table.length, table.position_bits);
        table.is_sparse =
            search_.has_sparse_tables && (table.length >= min_sparse_length ||
                                          (tables_.size() == 1 && data_.size() > 4 * region_size));
    }
}

/// Bytes that were not searched had few repeats, but they may still come again as a whole. A few
/// of their positions are enough to find that, and stay longer in the table than all would.
void MatchFinder::enter_skipped(size_t end) {
    constexpr size_t piece = 64;
    constexpr size_t period = 16 * piece;
    for (; entered_ + piece <= end; entered_ += period) {
        kernels().words.find_candidates(data_.data(), static_cast<uint32_t>(entered_), piece,
                                        tables_.back(), offsets_, found_);
    }
}

/// A table keeps only the latest place of a string, or has lost it, so it misses many long repeats.
void MatchFinder::add_suggested(size_t first, size_t last) {
    // A nearer candidate is often about as long as a shorter repeat, and its offset is cheaper.
    constexpr size_t min_length = 64;
    constexpr size_t left_to_tables = 16;
    uint32_t* const row = offsets_ + (tables_.size() - 1) * Tile::row_size;
    for (auto repeat = std::ranges::upper_bound(suggested_, first, {}, &Match::end);
         repeat != suggested_.end() && repeat->start < last; ++repeat) {
        if (repeat->length < min_length) {
            continue;
        }
        const size_t from =
            std::max<size_t>({first, repeat->start, repeat->offset + first_searched});
        const size_t to = std::min<size_t>(last, repeat->end() - left_to_tables);
        if (from < to) {
            std::fill(row + (from - first), row + (to - first), repeat->offset);
        }
        for (size_t i = from - first; from < to && i < to - first; i += 8 - i % 8) {
            found_[i / 8] |= static_cast<uint8_t>(1U << i % 8);
        }
    }
}

Tile MatchFinder::look_up(size_t start, size_t end) {
    assert(start <= end);
    const size_t first = std::max<size_t>(start, first_searched + 1);
    const size_t last = std::max(first, std::min({end, search_end_, first + Tile::max_size}));
    const size_t size = last - first;
    if (size > 0) {
        enter_skipped(first);
        std::memset(found_, 0, found_size);
        for (size_t i = 0; i < tables_.size(); ++i) {
            uint32_t* const row = offsets_ + i * Tile::row_size;
            kernels().words.find_candidates(data_.data(), static_cast<uint32_t>(first), size,
                                            tables_[i], row, found_);
            std::fill_n(row + size, max_word_count, idle_offset);
        }
        // What the last vector found past the end differs between kernel sets.
        store(found_ + size / 8, uint64_t{found_[size / 8] & ((1U << size % 8) - 1)});
        add_suggested(first, last);
        entered_ = last;
    }
    return {data_.data(),
            static_cast<uint32_t>(first),
            static_cast<uint32_t>(last),
            static_cast<uint32_t>(end),
            offsets_,
            tables_.size(),
            found_,
            lookahead_,
            previous_};
}

/// Each part was walked as if no match ran into it, so its first matches may need trimming.
void MatchFinder::append_part(std::span<const Match> part, ScratchVector<Match>& matches) {
    for (; !part.empty() && part[0].start < previous_.end(); part = part.subspan(1)) {
        if (const uint32_t from = previous_.end(); part[0].end() >= from + Tile::min_match_length) {
            matches.push_back(previous_ = {from, part[0].end() - from, part[0].offset});
        }
    }
    matches.insert(matches.end(), part.begin(), part.end());
    previous_ = part.empty() ? previous_ : part.back();
}

void MatchFinder::find_greedily(size_t start, size_t end, ScratchVector<Match>& matches) {
    const size_t first_match = matches.size();
    // The last offset may serve again, but no match may reach back into another region.
    previous_ = {static_cast<uint32_t>(start), 0, previous_.offset};
    bool resumes = true;
    for (bool is_first = true; start < end; is_first = false) {
        Tile tile = look_up(start, end);
        tile.resumes = resumes;
        if (tile.start == tile.end) {
            break;
        }
        std::array<Match*, Tile::parts> ends;
        kernels().words.walk_tile(tile, walked_, ends.data());
        for (size_t part = 0; part < Tile::parts; ++part) {
            append_part({walked_ + part * Tile::part_room, ends[part]}, matches);
        }
        if (is_first) {
            resumes = resuming_pays(std::span(matches).subspan(first_match));
        }
        // What a long match covers is not searched.
        start = std::max(tile.end, previous_.end());
    }
    while (matches.size() > first_match && matches.back().start + Tile::min_match_length > end) {
        matches.pop_back();
    }
    if (matches.size() > first_match) {
        Match& last = matches.back();
        last.length = std::min(last.length, static_cast<uint32_t>(end) - last.start);
    }
}

} // namespace huff::detail
