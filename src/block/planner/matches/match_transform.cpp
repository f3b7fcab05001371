#include "block/planner/matches/match_transform.hpp"

#include "block/matches.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

/// In less, no match can pay for the block's counts and five sequences.
constexpr size_t min_window_size = 48;
/// For fewer long counts or lengths, a tree saves a dozen bytes, and takes as long as a kilobyte.
constexpr size_t min_coded_size = 64;
/// A block takes no more windows once it has this many matches: its trees have paid for
/// themselves, and more would push the decoder's arrays out of the cache.
constexpr size_t usual_block_matches = 28 * kib;
static_assert(usual_block_matches + max_window_size / min_token_length <= max_block_matches);

/// Prices a sample of the matches, and the literals before them.
Bits estimate_cost(const Window& window, std::span<const Match> matches) {
    constexpr size_t sample_matches = 96;
    const size_t min_step = std::clamp<size_t>(matches.size() / 32, 1, 8);
    constexpr size_t max_literals_per_match = 32;
    /// What a token takes, and an offset code besides its raw bits, in typical blocks.
    constexpr Bits token_bits = 5;
    constexpr Bits code_bits = 2;
    constexpr Bits headers_bits = 8 * 24;

    size_t matched = 0;
    for (const Match& match : matches) {
        matched += match.length;
    }
    Histogram literals{};
    const auto count_literals = [&](size_t start, size_t end, size_t most) {
        for (const uint8_t byte : piece_at(window.sequence.first(end), start, most)) {
            ++literals[byte];
        }
    };
    const size_t step = std::max(min_step, matches.size() / sample_matches);
    const size_t most = std::max(max_literals_per_match, kib / matches.size());
    Bits match_bits = 0;
    Bits sampled = 0;
    for (size_t i = 0; i < matches.size(); i += step, ++sampled) {
        const bool recent = i > 0 && matches[i].offset == matches[i - 1].offset;
        match_bits += token_bits + code_bits +
                      (recent ? 0 : static_cast<Bits>(std::bit_width(matches[i].offset)));
        count_literals(i > 0 ? matches[i - 1].end() : window.offset, matches[i].start, most);
    }
    count_literals(matches.back().end(), window.offset + window.bytes.size(), most);
    const Estimate counted = estimate(literals);
    const Bits literal_bits = std::min(counted.payload + counted.symbols, 8 * counted.total) *
                              static_cast<Bits>(window.bytes.size() - matched) /
                              std::max<Bits>(counted.total, 1);
    return headers_bits + match_bits * std::ssize(matches) / sampled + literal_bits;
}

} // namespace

bool MatchTransform::is_worth_a_search(Window& window, const Bidding& bidding) {
    const Effort& effort = window.request.effort;
    if (bidding.region_size > 0 || (effort.tries_all && effort.matches.passes > 0)) {
        return true;
    }
    if (window.bytes.size() < 4 * sample_size) { // Too few anchors to go by.
        return (bidding.to_beat ? *bidding.to_beat : window.plain_cost()) >
               std::ssize(window.bytes) / 16;
    }
    const unsigned share = probe_.repeated_share(window, bidding.to_beat);
    share_that_lost_ -= share_that_lost_ / 16;
    if (share <= std::max(negligible_share, share_that_lost_)) {
        return false;
    }
    // The search takes as long for cheap bytes as for dear ones, so it must save a quarter bit
    // each.
    const Bits plain = window.plain_cost();
    if (plain * share / 256 < std::ssize(window.bytes) / 4) {
        return false;
    }
    // Shorter matches, which the probe does not count, may save half as much again. Even so,
    // matches must promise a clear gain over another transform, which is faster.
    if (bidding.to_beat &&
        plain - plain * 3 * share / 512 >= *bidding.to_beat - *bidding.to_beat / 16) {
        return false;
    }
    share_that_lost_ = share + share / 2; // Until the bid is accepted.
    return true;
}

std::optional<Bid> MatchTransform::bid(Window& window, const Bidding& bidding) {
    const MatchSearch& usual = window.request.effort.matches;
    const MatchSearch& search =
        window.request.is_nested && usual.passes > 0 ? nested_match_search : usual;
    if (window.offset == 0) {
        probe_.reset();
        finder_is_ready_ = false;
        share_that_lost_ = 0;
    }
    if (bidding.region_size == 0) {
        accepted_count_ = 0;
    }
    matches_.resize(accepted_count_);
    if (window.bytes.size() < min_window_size || !is_worth_a_search(window, bidding)) {
        return std::nullopt;
    }

    if (!finder_is_ready_) {
        finder_.reset(window.sequence, search);
        parser_.reset();
        finder_is_ready_ = true;
    }
    const size_t end = window.offset + window.bytes.size();
    if (search.passes == 0) {
        finder_.find_greedily(window.offset, end, matches_);
    } else {
        parser_.parse(finder_, window, search.passes, matches_);
    }
    const auto found = std::span(matches_).subspan(accepted_count_);
    if (found.empty()) {
        return std::nullopt;
    }
    return Bid{estimate_cost(window, found), accepted_count_ < usual_block_matches, true};
}

void MatchTransform::accept(bool extends) {
    if (!extends) {
        matches_.erase(matches_.begin(),
                       matches_.begin() + static_cast<std::ptrdiff_t>(accepted_count_));
    }
    accepted_count_ = matches_.size();
    share_that_lost_ = 0;
}

void MatchTransform::write(const Region& region, Plan plan) {
    const std::span all(matches_);
    ByteWriter& out = region.to.begin(BlockKind::matches, region.bytes.size());
    write_matches(
        region.sequence.first(region.offset + region.bytes.size()), region.offset,
        plan == Plan::accepted ? all.first(accepted_count_) : all.subspan(accepted_count_),
        region.scratch, out, [&](MatchPart part, Bytes data) {
            const bool is_rare = part == MatchPart::long_counts || part == MatchPart::long_lengths;
            if (is_rare && data.size() < min_coded_size && !region.request.effort.tries_all) {
                return write_stored_sequence(data, out);
            }
            // Runs among the literals would have been matches, and a short sequence has too few.
            const bool may_have_runs = part != MatchPart::literals && data.size() >= sample_size;
            region.write_inner(data, may_have_runs ? KindSet{BlockKind::runs} : KindSet{}, out);
        });
}

} // namespace huff::detail
