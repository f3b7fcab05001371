// Chooses matches by what they cost in bits under the trees that they would get.
//
// Each position of a region is a node, and each literal or candidate match an edge with a price.
// The cheapest path is found in one sweep, since all edges lead forward. Prices depend on the
// trees, and the trees on the path, so each pass takes its prices from the path before.
#pragma once

#include "transforms/matches/match_finder.hpp"
#include "transforms/region.hpp"
#include "tree/lengths.hpp"

namespace huff::detail {

/// The code lengths of a matches block's sequences.
class MatchPrices {
public:
    /// Guesses, for a region that has no path yet.
    explicit MatchPrices(const Histogram& bytes);
    /// From the counts of a path through `data` from `start` on.
    MatchPrices(Bytes data, size_t start, std::span<const Match> matches);

    [[nodiscard]] uint32_t literal(uint8_t byte) const { return literals_[byte]; }
    [[nodiscard]] uint32_t token(uint32_t literal_count, uint32_t length) const;
    /// What a count of literals takes besides its token.
    [[nodiscard]] uint32_t literal_count(uint32_t count) const;
    [[nodiscard]] uint32_t recent_offset(uint32_t age) const { return codes_[age]; }
    [[nodiscard]] uint32_t new_offset(uint32_t offset) const;

private:
    unsigned low_bits_ = 0;
    CodeLengths literals_;
    CodeLengths tokens_;
    CodeLengths long_counts_;
    CodeLengths long_lengths_;
    CodeLengths codes_;
};

class OptimalParser {
public:
    /// Starts on a new sequence.
    void reset() { prices_.reset(); }

    /// Appends the matches for `region`, which comes after all earlier ones.
    void parse(MatchFinder& finder, Region& region, unsigned passes, ScratchVector<Match>& matches);

private:
    struct Candidate {
        uint32_t length;
        uint32_t offset;
    };
    /// The cheapest known way to a position.
    struct Node {
        uint32_t price;
        uint32_t length; ///< Of the match that ends here; 0 after a literal.
        uint32_t offset; ///< Of that match, or the count of literals since the last one.
    };
    using Recents = std::array<uint32_t, recent_offsets>;

    void collect_candidates(MatchFinder& finder, const Region& region);
    void find_cheapest_path(const Region& region, const MatchPrices& prices);
    void append_path(const Region& region, ScratchVector<Match>& matches) const;

    std::optional<MatchPrices> prices_;
    size_t priced_since_ = 0; // Where the prices were last guessed.
    /// For each position, the candidates that no other beats in both length and offset, shortest
    /// first.
    ScratchVector<Candidate> candidates_;
    ScratchVector<uint32_t> first_candidate_; // By position: where its candidates start.
    ScratchVector<Node> nodes_;
};

} // namespace huff::detail
