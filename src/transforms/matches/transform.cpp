// Plans for data with repeated strings, as matches and literals.
#include "transforms/transform.hpp"
#include "transforms/matches/format.hpp"
#include "transforms/matches/optimal_parser.hpp"
#include "transforms/matches/repeat_scan.hpp"
#include "transforms/matches/skipping_finder.hpp"
#include "transforms/text.hpp"

#include <algorithm>
#include <utility>

namespace huff::detail {
namespace {

/// In a shorter region, no match can pay for the block's counts and five sequences.
constexpr size_t min_region_size = 48;
/// Fewer long counts or lengths than this are stored. A tree would save a dozen bytes, and take as
/// long to build as a kilobyte takes to code.
constexpr size_t min_coded_size = 64;
/// A block takes no more regions once it has this many matches: its trees have paid for
/// themselves, and more would push the decoder's arrays out of the cache.
constexpr size_t usual_block_matches = 32 * kib;
static_assert(usual_block_matches + max_region_size / min_token_length <= max_block_matches);
/// Each depth of nesting has hash tables of its own. To bound their memory, the optimal parser gets
/// only these inside any block but columns and the call filter.
constexpr MatchSearch nested_search{{4, 8, 16, 32}, 16, 0, 1};

/// When the skipping search is the faster and the better one.
struct SkippingSigns {
    size_t mean_length; ///< The matches so far are this long on average,
    size_t sixteenths;  ///< and so many 16ths of the region lie in long repeats.
    /// The first region of a block has no mean length to go by, and needs so many instead.
    size_t first_sixteenths;
};

/// Binary data and the sequences inside a block have small alphabets and many runs, in which that
/// search is slow and overlooks more.
SkippingSigns skipping_signs(const Region& region) {
    return !region.request.parent && looks_like_text(region.bytes)
               ? SkippingSigns{.mean_length = 48, .sixteenths = 2, .first_sixteenths = 8}
               : SkippingSigns{.mean_length = 160, .sixteenths = 8, .first_sixteenths = 14};
}

/// Whether a noticeable share of the region lies in `repeats` of bytes before it.
bool draws_on_earlier_bytes(const Region& region, std::span<const Match> repeats) {
    size_t drawn = 0;
    for (const Match& repeat : repeats) {
        drawn += repeat.start - repeat.offset < region.offset ? repeat.length : 0;
    }
    return drawn > region.bytes.size() / 256;
}

/// What `size` bytes take, of which `sample` has counted some.
Bits cost_as_literals(const Histogram& sample, size_t size) {
    const Estimate counted = estimate(sample);
    return std::min(counted.payload + counted.symbols, 8 * counted.total) *
           static_cast<Bits>(size) / std::max<Bits>(counted.total, 1);
}

/// Prices a sample of the matches, and the literals before them.
Bits estimate_cost(const Region& region, std::span<const Match> matches) {
    constexpr size_t sample_matches = 96;
    const size_t min_step = std::clamp<size_t>(matches.size() / 32, 1, 8);
    constexpr size_t max_literals_per_match = 32;
    /// What a token takes, and an offset code besides its raw bits, in typical blocks.
    constexpr Bits token_bits = 5;
    constexpr Bits code_bits = 2;
    constexpr Bits headers_bits = 8 * 24;

    // A long stretch of literals is mostly other data, and is priced by itself.
    constexpr size_t long_stretch = 512;
    size_t short_literals = 0;
    Bits long_literal_bits = 0;
    size_t position = region.offset;
    const auto add_literals = [&](size_t end) {
        const size_t size = end - position;
        if (size < long_stretch) [[likely]] {
            short_literals += size;
        } else {
            long_literal_bits += cost_as_literals(
                count_sample(region.sequence.subspan(position, size), size < 16 * kib ? 4 : 16),
                size);
        }
    };
    // A group of matches with few literals in all has no long stretch, and needs only their sum.
    constexpr size_t group_size = 32;
    for (size_t done = 0; done < matches.size(); done += group_size) {
        const std::span<const Match> group = piece_at(matches, done, group_size);
        uint32_t matched = 0;
#pragma GCC unroll 8
        for (const Match& match : group) {
            matched += match.length;
        }
        if (const size_t others = group.back().end() - position - matched; others < long_stretch) {
            short_literals += others;
            position = group.back().end();
            continue;
        }
        for (const Match& match : group) {
            add_literals(match.start);
            position = match.end();
        }
    }
    add_literals(region.end());

    Histogram literals{};
    const auto count_literals = [&](size_t start, size_t end, size_t most) {
        for (const uint8_t byte : piece_at(region.sequence.first(end), start, most)) {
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
        count_literals(i > 0 ? matches[i - 1].end() : region.offset, matches[i].start, most);
    }
    count_literals(matches.back().end(), region.end(), most);
    return headers_bits + match_bits * std::ssize(matches) / sampled +
           cost_as_literals(literals, short_literals) + long_literal_bits;
}

/// The length at which a string holds about 32 bits: enough to pay for a match, and too many to
/// repeat by chance.
unsigned worthwhile_length(Bits cost, size_t size) {
    const Bits length = 32 * static_cast<Bits>(size) / std::max<Bits>(cost, 1);
    return static_cast<unsigned>(std::clamp<Bits>(length, 6, 32));
}

/// A plan needs no details: its matches are those of `found_` that lie between its ends.
class MatchTransform final : public Transform {
public:
    void start_sequence() override {
        scan_.reset();
        skipping_finder_.reset();
        parser_.reset();
        found_.clear();
        is_searching_ = false;
    }

    /// What lies beside a very long repeat may want another transform.
    size_t region_end(Bytes sequence, size_t start, size_t end) override {
        constexpr size_t min_repeat_length = 16 * kib;
        constexpr size_t min_size = region_sample_size; // A shorter region cannot be judged well.
        for (const Match& repeat : scan_.repeats_in(sequence, start, end)) {
            for (const size_t edge : {repeat.start, repeat.end()}) {
                if (repeat.length >= min_repeat_length && edge >= start + min_size &&
                    edge + min_size <= end) {
                    return edge;
                }
            }
        }
        return end;
    }

    std::optional<Plan> continue_plan(Region& region, const Plan& current) override {
        const size_t mean_length = (current.end - current.start) / matches_of(current).size();
        const SkippingSigns signs = skipping_signs(region);
        return search(region, current.start,
                      mean_length >= signs.mean_length &&
                          repeated_sixteenths(region) >= signs.sixteenths);
    }

    std::optional<Plan> plan_region(Region& region, const Plan& current,
                                    std::span<const Plan> rivals) override {
        if (current.kind == BlockKind::matches || region.bytes.size() < min_region_size) {
            return std::nullopt;
        }
        // A short input has too few anchors to go by, and its search is quick.
        const bool is_short =
            !region.request.parent && region.bytes.size() < 4 * region_sample_size;
        if (is_short || region.request.effort.is_exhaustive() || search_may_win(region, rivals)) {
            return search(region, region.offset,
                          repeated_sixteenths(region) >= skipping_signs(region).first_sixteenths);
        }
        return std::nullopt;
    }

    bool join(Plan& current, const Plan& next) override {
        const std::span<Match> held = matches_of(current);
        if (held.size() >= usual_block_matches || next.end - current.start > usual_sequence_size) {
            return false;
        }
        if (const Match& first = matches_of(next)[0];
            first.start == held.back().end() && first.offset == held.back().offset) {
            held.back().length += first.length; // The regions have cut one match in two.
            found_.erase(found_.begin() + (&first - found_.data()));
        }
        return true;
    }

    void write(const Plan& plan, const BlockOutput& output) override {
        ByteWriter& out = output.to.begin(BlockKind::matches, plan.end - plan.start);
        const auto write_part = [&](MatchPart part, Bytes data) {
            const bool is_rare = part == MatchPart::long_counts || part == MatchPart::long_lengths;
            if (is_rare && data.size() < min_coded_size && !output.request.effort.is_exhaustive()) {
                return write_stored_sequence(data, out);
            }
            // Runs among the literals would have been matches, and a short sequence has too few.
            const bool may_have_runs =
                part != MatchPart::literals && data.size() >= region_sample_size;
            output.write_sequence(data, may_have_runs ? KindSet{BlockKind::runs} : KindSet{}, out);
        };
        write_matches(output.sequence.first(plan.end), plan.start, matches_of(plan), output.scratch,
                      out, std::cref(write_part));
    }

private:
    /// How many 16ths of the region lie in repeats that the scan has found.
    size_t repeated_sixteenths(const Region& region) {
        const std::span<const Match> repeats =
            scan_.repeats_in(region.sequence, region.offset, region.end());
        size_t covered = 0;
        for (const Match& repeat : repeats) {
            covered += std::min<size_t>(repeat.end(), region.end()) -
                       std::max<size_t>(repeat.start, region.offset);
        }
        return 16 * covered / region.bytes.size();
    }

    /// Pricing a region as literals takes a sample's counts. That is spared if the scan's hits
    /// would save too little against another transform even among literals of eight bits.
    bool may_beat_rival(const Region& region, std::span<const Plan> rivals) {
        return rivals.empty() || rivals[0].kind == BlockKind::runs ||
               scan_.expected_saving(region.sequence, region.offset, region.end(),
                                     bits_in(region.bytes.size()), false) > rivals[0].cost / 32;
    }

    /// Whether the full search may beat plain blocks and the `rivals`, judged by what the scan has
    /// found, and by a short piece that is searched in full.
    bool search_may_win(Region& region, std::span<const Plan> rivals) {
        if (!region.is_steady) {
            fruitless_saving_ = 0;
        } else if (!may_beat_rival(region, rivals)) {
            return false;
        }
        const Bits plain = region.plain_cost();
        Bits to_beat = plain;
        bool has_rival = false;
        for (const Plan& rival : rivals) {
            if (rival.kind != BlockKind::runs) { // Matches take out runs as well.
                to_beat = std::min(to_beat, rival.cost);
                has_rival = true;
            }
        }
        const auto wins_by = [&](Bits saving) { return plain - saving < to_beat - to_beat / 32; };
        const Bits expected =
            scan_.expected_saving(region.sequence, region.offset, region.end(), plain, !has_rival);
        if (wins_by(expected) && expected > fruitless_saving_ + fruitless_saving_ / 2) {
            // The cap lets a region through that is one long repeat, and so saves all of `plain`.
            fruitless_saving_ = std::min(expected, plain / 2);
            return true;
        }
        if (region.is_steady) {
            return false;
        }
        // The piece has no history, and only its long strings count, so the full search finds about
        // twice as much: hence 128 for a share in 256ths. Runs count only if no rival would take
        // them out.
        const unsigned length = worthwhile_length(to_beat, region.bytes.size());
        return wins_by(plain * near_repeat_share(region.bytes, region.offset, length, !has_rival) /
                       128);
    }

    std::span<Match> matches_of(const Plan& plan) {
        return {std::ranges::lower_bound(found_, plan.start, {}, &Match::start),
                std::ranges::lower_bound(found_, plan.end, {}, &Match::start)};
    }

    /// Finds the region's matches. Those before `keep_from` belong to no plan any more, and are
    /// dropped.
    std::optional<Plan> search(Region& region, size_t keep_from, bool has_long_matches) {
        const MatchSearch& usual = region.request.effort.matches;
        const bool is_nested = region.request.parent && region.request.parent != BlockKind::columns;
        const MatchSearch& settings = is_nested && usual.passes > 0 ? nested_search : usual;
        found_.erase(found_.begin(),
                     std::ranges::lower_bound(found_, keep_from, {}, &Match::start));
        const std::span<const Match> repeats =
            scan_.repeats_in(region.sequence, region.offset, region.end());
        const bool is_one_repeat = repeats.size() == 1 && repeats[0].start <= region.offset &&
                                   repeats[0].end() >= region.end();
        if (is_one_repeat || (has_long_matches && settings.passes == 0)) {
            skipping_finder_.find(region.sequence, region.offset, region.end(), repeats, found_);
        } else {
            const bool is_column = region.request.parent == BlockKind::columns;
            if (!std::exchange(is_searching_, true)) {
                finder_.reset(region.sequence, settings);
                finder_.adapt_to(region.sequence, is_column);
            }
            // The parts of a columns block are mostly as unlike as separate files. But adapting
            // empties the tables, which costs too much where one part repeats another.
            const bool starts_part = is_column && keep_from == region.offset;
            if (starts_part && region.bytes.size() >= 4 * region_sample_size &&
                !draws_on_earlier_bytes(region, repeats)) {
                finder_.adapt_to(region.bytes, is_column);
            }
            finder_.suggest(repeats);
            if (settings.passes == 0) {
                finder_.find_greedily(region.offset, region.end(), found_);
            } else {
                parser_.parse(finder_, region, settings.passes, found_);
            }
        }
        Plan plan{.kind = BlockKind::matches,
                  .start = region.offset,
                  .end = region.end(),
                  .is_rough = true};
        const std::span<const Match> matches = matches_of(plan);
        if (matches.empty()) {
            return std::nullopt;
        }
        plan.cost = estimate_cost(region, matches);
        return plan;
    }

    RepeatScan scan_;
    MatchFinder finder_;
    SkippingFinder skipping_finder_;
    OptimalParser parser_;
    bool is_searching_ = false; // Whether finder_ has been reset for this sequence.
    /// The saving that the scan expected of the last search in this steady data. It is read only if
    /// that search lost, and then the next must be expected to save half as much again.
    Bits fruitless_saving_ = 0;
    ScratchVector<Match> found_;
};

} // namespace

std::unique_ptr<Transform> make_matches() {
    return std::make_unique<MatchTransform>();
}

} // namespace huff::detail
