#include "transforms/matches/match_finder.hpp"

#include "transforms/matches/repeat_scan.hpp"
#include "transforms/window.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

constexpr size_t small_size = 8 * kib;
/// A sparse table misses half of the matches of just its length, and short ones are too common for
/// that. But a lone table in a long sequence gains about as much by keeping its entries longer.
constexpr unsigned min_sparse_length = 8;
constexpr size_t found_size = Tile::row_size / 8 + sizeof(uint64_t);

/// The shortest matches save so few bits that only a near offset leaves any.
uint32_t max_offset_for(unsigned length, unsigned position_bits) {
    return (1U << (length <= 3 ? 12 : length == 4 ? 16 : position_bits)) - 1;
}

/// A table that stands alone must suit the data. It keeps only the latest place of each string, so
/// short strings hide the long matches of logs and tables behind nearer ones, while long strings
/// miss the short matches of prose and programs.
unsigned best_single_length(Bytes sequence) {
    constexpr size_t pieces = 4;
    constexpr unsigned share_of_tables = 64; // In 256ths. Prose repeats far less within a piece.
    const size_t sampled = std::min(kib, sequence.size() / 16 + alphabet_size);
    const Estimate counted =
        estimate(count_sample(sequence, static_cast<unsigned>(sequence.size() / sampled + 1)));
    const Bits quarter_bits = 4 * counted.entropy / counted.total;
    unsigned share = 0;
    for (size_t i = 0; i < pieces && sequence.size() > window_size; ++i) {
        share += near_repeat_share(sequence, i, 6, true);
    }
    // Near offsets are cheap, so in a short sequence shorter matches pay.
    const unsigned discount = sequence.size() <= 16 * kib    ? 2
                              : sequence.size() <= 128 * kib ? 1
                                                             : 0;
    const bool is_tabular = share / pieces >= share_of_tables;
    // A string should hold some 26 bits in prose and programs, and 36 in tables.
    const unsigned length = quarter_bits < 14 ? 12
                            : is_tabular      ? (quarter_bits < 18 ? 8 : 7)
                                              : (quarter_bits < 21 ? 6 : 5);
    return length - discount;
}

} // namespace

void MatchFinder::reset(Bytes sequence, const MatchSearch& search) {
    const unsigned position_bits =
        std::max(usual_position_bits, static_cast<unsigned>(std::bit_width(sequence.size() - 1)));
    assert(position_bits <= max_position_bits);
    const auto size_bits = static_cast<unsigned>(std::bit_width(sequence.size() * 2 / 3));
    // Tables are sized to the input, since clearing them would otherwise outweigh a small search.
    const unsigned index_bits = std::clamp(
        size_bits, 8U, search.index_bits + (position_bits - usual_position_bits + 1) / 2);
    const size_t table_count =
        static_cast<size_t>(std::ranges::find(search.lengths, 0) - search.lengths.begin());
    // The search stops short of the end of what it may read, which would show in a small size.
    const bool copied = sequence.size() <= max_window_size;
    const size_t rows = table_count * Tile::row_size;
    const auto [entries, offsets, found, walked, copy] = carve(
        memory_, (table_count << index_bits) * sizeof(uint32_t), rows * sizeof(uint32_t),
        found_size, Tile::max_matches * sizeof(Match), copied ? sequence.size() + search_reach : 0);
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
    // A small input spends more of its time on trees, and makes up for it here.
    lookahead_ = table_count == 1 && sequence.size() <= small_size ? 1 : search.lookahead;
    previous_ = {0, 0, idle_offset};

    std::fill_n(elements_of<uint32_t>(entries), table_count << index_bits, first_searched);
    tables_ = std::span(table_space_).first(table_count);
    for (size_t i = 0; i < table_count; ++i) {
        const unsigned length = std::max<unsigned>(
            search.lengths[i], table_count == 1 ? best_single_length(sequence) : 0);
        tables_[i] = {elements_of<uint32_t>(entries) + (i << index_bits),
                      index_bits,
                      position_bits,
                      length,
                      max_offset_for(length, position_bits),
                      search.thins_tables &&
                          (length >= min_sparse_length ||
                           (table_count == 1 && sequence.size() > 4 * window_size))};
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

void MatchFinder::find_greedily(size_t start, size_t end, ScratchVector<Match>& matches) {
    const size_t first_match = matches.size();
    // The last offset may serve again, but no match may reach back into another window.
    previous_ = {static_cast<uint32_t>(start), 0, previous_.offset};
    while (start < end) {
        const Tile tile = look_up(start, end);
        if (tile.start == tile.end) {
            break;
        }
        const size_t count = kernels().words.walk_tile(tile, walked_);
        matches.insert(matches.end(), walked_, walked_ + count);
        previous_ = count > 0 ? matches.back() : previous_;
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
