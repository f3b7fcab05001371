#include "transforms/matches/optimal_parser.hpp"

#include "transforms/escapes.hpp"
#include "transforms/matches/common_length.hpp"
#include "transforms/matches/format.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

/// A match this long is taken at once. What is inside it could save little, and weighing that
/// would make very repetitive data slow.
constexpr uint32_t sufficient_length = 192;
/// The sweep keeps the recent offsets of this many positions, which covers any shorter match.
constexpr size_t ring_size = 256;
static_assert(ring_size > sufficient_length);
/// Cutting a match shorter by more than this does not pay: the next one could start later instead.
constexpr uint32_t max_cut = 12;
/// What a varint after an escape typically takes.
constexpr uint32_t escape_bits = 10;

/// Every symbol gets a code, so that the next path may use what this one did not.
[[gnu::noinline]] CodeLengths lengths_for(const Histogram& counts) {
    constexpr unsigned weight_of_a_use = 4;
    ByteCounts smoothed;
    std::ranges::transform(counts, smoothed.begin(),
                           [](uint32_t count) { return uint64_t{weight_of_a_use} * count + 1; });
    return optimal_lengths(build_tree(smoothed));
}

uint32_t raw_width(uint32_t offset, unsigned low_bits) {
    return static_cast<uint32_t>(std::bit_width((offset >> low_bits) + 1)) - 1;
}

uint32_t new_offset_code(uint32_t offset, unsigned low_bits) {
    return recent_offsets + (raw_width(offset, low_bits) << low_bits | offset % (1U << low_bits));
}

} // namespace

MatchPrices::MatchPrices(const Histogram& bytes) : literals_(lengths_for(bytes)) {
    tokens_.fill(6);
    long_counts_.fill(5);
    long_lengths_.fill(6);
    codes_.fill(4);
}

MatchPrices::MatchPrices(Bytes data, size_t start, std::span<const Match> matches)
    : low_bits_(choose_low_bits(matches)) {
    Histogram literals{};
    Histogram tokens{};
    Histogram long_counts{};
    Histogram long_lengths{};
    Histogram codes{};
    const auto count_literals = [&](size_t end) {
        for (const uint8_t byte : data.subspan(start, end - start)) {
            ++literals[byte];
        }
    };
    for (size_t i = 0; i < matches.size(); ++i) {
        const Match& match = matches[i];
        const auto count = static_cast<uint32_t>(match.start - start);
        count_literals(match.start);
        ++tokens[token_for(count, match.length)];
        long_counts[number_symbol(count)] += count >= long_count ? 1 : 0;
        long_lengths[number_symbol(match.length)] += match.length >= long_length ? 1 : 0;
        uint32_t age = 0;
        while (age < recent_offsets && (age >= i || matches[i - 1 - age].offset != match.offset)) {
            ++age;
        }
        ++codes[age < recent_offsets ? age : new_offset_code(match.offset, low_bits_)];
        start = match.end();
    }
    count_literals(data.size());
    literals_ = lengths_for(literals);
    tokens_ = lengths_for(tokens);
    long_counts_ = lengths_for(long_counts);
    long_lengths_ = lengths_for(long_lengths);
    codes_ = lengths_for(codes);
}

uint32_t MatchPrices::token(uint32_t literal_count, uint32_t length) const {
    const uint32_t bits = tokens_[token_for(literal_count, length)];
    if (length < long_length) {
        return bits;
    }
    return bits + (length < number_escape ? long_lengths_[length]
                                          : long_lengths_[number_escape] + escape_bits);
}

uint32_t MatchPrices::literal_count(uint32_t count) const {
    return count < long_count      ? 0
           : count < number_escape ? long_counts_[count]
                                   : long_counts_[number_escape] + escape_bits;
}

uint32_t MatchPrices::new_offset(uint32_t offset) const {
    return codes_[new_offset_code(offset, low_bits_)] + raw_width(offset, low_bits_);
}

void OptimalParser::parse(MatchFinder& finder, Region& region, unsigned passes,
                          ScratchVector<Match>& matches) {
    collect_candidates(finder, region);
    // Each path is chosen by the prices of the last and then confirms them, so the two can settle
    // far from the best. Starting again from guesses after each MiB keeps a large chunk from doing
    // worse than small ones.
    if (!prices_ || region.offset - priced_since_ >= usual_sequence_size) {
        priced_since_ = region.offset;
        prices_.emplace(region.sample_counts());
        ++passes;
    }
    const size_t before = matches.size();
    for (unsigned pass = 0; pass < passes; ++pass) {
        matches.resize(before);
        find_cheapest_path(region, *prices_);
        append_path(region, matches);
        prices_.emplace(region.sequence.first(region.end()), region.offset,
                        std::span(matches).subspan(before));
    }
}

void OptimalParser::collect_candidates(MatchFinder& finder, const Region& region) {
    const size_t end = region.end();
    candidates_.clear();
    first_candidate_.clear();
    const auto start_position = [&](size_t position) {
        first_candidate_.resize(position - region.offset + 1,
                                static_cast<uint32_t>(candidates_.size()));
    };
    for (size_t position = region.offset; position < end;) {
        const Tile tile = finder.look_up(position, end);
        if (tile.start == tile.end) {
            break;
        }
        for (position = tile.start; position < tile.end;) {
            start_position(position);
            const size_t index = position - tile.start;
            uint32_t longest = min_token_length;
            uint32_t tried = idle_offset;
            // A table of longer strings can only know of a repeat that is as far or further.
            for (size_t table = 0; table < tile.tables && longest < sufficient_length; ++table) {
                const uint32_t offset = tile.offsets[table * Tile::row_size + index];
                if (offset == tried || (offset == idle_offset && table > 0)) {
                    continue;
                }
                tried = offset;
                if (const uint32_t length =
                        common_length(tile.data + position, offset, end - position);
                    length > longest) {
                    candidates_.push_back({length, offset});
                    longest = length;
                }
            }
            // Where the tables have found little, there may still be a run.
            if (longest <= min_token_length + 1 || tried == idle_offset) {
                if (const uint32_t length = common_length(tile.data + position, 1, end - position);
                    length > longest) {
                    candidates_.push_back({length, 1});
                    longest = length;
                }
            }
            // The positions inside a very long match are not searched. Each gets the rest of the
            // match as its candidate, since a path can arrive anywhere in it. The last stretch is
            // searched as usual, since better matches often start there.
            for (++position; longest > sufficient_length; ++position) {
                const uint32_t offset = candidates_.back().offset;
                start_position(position);
                candidates_.push_back({--longest, offset});
            }
        }
    }
    start_position(end);
}

void OptimalParser::find_cheapest_path(const Region& region, const MatchPrices& prices) {
    const auto size = static_cast<uint32_t>(region.bytes.size());
    const uint8_t* const data = region.bytes.data();
    nodes_.assign(size + 1, {UINT32_MAX, 0, 0});
    Node* const nodes = nodes_.data();
    nodes[0].price = 0;
    std::array<Recents, ring_size> ring;
    ring[0].fill(1);

    for (uint32_t at = 0; at < size;) {
        const Node node = nodes[at];
        const uint32_t literals = node.length == 0 ? node.offset : 0;
        Recents& recents = ring[at % ring_size];
        if (at > 0 && node.length == 0) {
            recents = ring[(at - 1) % ring_size];
        } else if (at > 0) {
            const Recents before = ring[(at - node.length) % ring_size];
            std::copy(before.begin(), before.end() - 1, recents.begin() + 1);
            recents[0] = node.offset;
        }

        if (const uint32_t price = node.price + prices.literal(data[at]) +
                                   prices.literal_count(literals + 1) -
                                   prices.literal_count(literals);
            price < nodes[at + 1].price) {
            nodes[at + 1] = {price, 0, literals + 1};
        }

        Node sufficient{UINT32_MAX, 0, 0};
        const auto offer = [&](uint32_t shortest, uint32_t longest, uint32_t offset,
                               uint32_t offset_bits) {
            if (longest >= sufficient_length) {
                const uint32_t price = node.price + offset_bits + prices.token(literals, longest);
                sufficient =
                    longest > sufficient.length ? Node{price, longest, offset} : sufficient;
                return;
            }
            for (uint32_t length = std::max(shortest, longest - std::min(longest, max_cut));
                 length <= longest; ++length) {
                const uint32_t price = node.price + offset_bits + prices.token(literals, length);
                if (price < nodes[at + length].price) {
                    nodes[at + length] = {price, length, offset};
                }
            }
        };

        uint32_t covered = min_token_length - 1;
        if (size - at >= min_token_length && region.offset + at > 0) {
            uint32_t alike = 0;
            for (uint32_t age = 0; age < recent_offsets; ++age) {
                alike |=
                    (load<uint16_t>(data + at) == load<uint16_t>(data + at - recents[age]) ? 1U
                                                                                           : 0U)
                    << age;
            }
            for (; alike != 0 && covered < sufficient_length; alike &= alike - 1) {
                const auto age = static_cast<uint32_t>(std::countr_zero(alike));
                if (const uint32_t length = common_length(data + at, recents[age], size - at);
                    length > covered) {
                    offer(covered + 1, length, recents[age], prices.recent_offset(age));
                    covered = length;
                }
            }
        }
        covered = std::max(covered, min_token_length);
        for (size_t i = first_candidate_[at]; i < first_candidate_[at + 1]; ++i) {
            if (const auto [length, offset] = candidates_[i]; length > covered) {
                offer(covered + 1, length, offset, prices.new_offset(offset));
                covered = length;
            }
        }

        if (sufficient.length == 0) {
            ++at;
            continue;
        }
        // Nothing else reaches that far, so the jump need not look at what lies between.
        nodes[at + sufficient.length] = sufficient;
        at += sufficient.length;
    }
}

void OptimalParser::append_path(const Region& region, ScratchVector<Match>& matches) const {
    const size_t before = matches.size();
    for (size_t at = region.bytes.size(); at > 0;) {
        const Node& node = nodes_[at];
        at -= node.length != 0 ? node.length : node.offset;
        if (node.length != 0) {
            matches.push_back(
                {static_cast<uint32_t>(region.offset + at), node.length, node.offset});
        }
    }
    std::reverse(matches.begin() + static_cast<std::ptrdiff_t>(before), matches.end());
}

} // namespace huff::detail
