#include "transforms/columns/writer/sampled_ids.hpp"

#include "base/fixed_log.hpp"

#include <numeric>
#include <utility>

namespace huff::detail {
namespace {

/// What a new entry takes: its end, and each of its bytes once matches and a tree have coded them.
constexpr Bits entry_end_bits = 8;
constexpr Bits entry_byte_bits = 3;
/// What the stages of a column take to describe.
constexpr Bits stages_bits = 64;

int64_t log2_of(int64_t number) {
    return fixed_log2(static_cast<uint32_t>(number));
}

/// What it takes to say which `count` of `total` events are of one kind, in the fixed point of
/// fixed_log2().
int64_t surprise(int64_t count, int64_t total) {
    return count == 0 ? 0 : count * (log2_of(total) - log2_of(count));
}

} // namespace

/// This is Chao's estimate, from the values that occur in one piece of the sample and in two.
/// Repeats within a piece say nothing about the rest, as values often come in bursts.
int64_t SampledIds::estimate_all_entries() const {
    std::vector<uint16_t> pieces(entry_count_);
    std::vector<size_t> last_pieces(entry_count_, SIZE_MAX);
    for (size_t row = 0; row < ids_.size(); ++row) {
        const uint16_t id = ids_[row];
        const bool is_first = std::exchange(last_pieces[id], row / piece_rows) != row / piece_rows;
        pieces[id] = static_cast<uint16_t>(pieces[id] + (is_first ? 1 : 0));
    }
    const int64_t once = std::ranges::count(pieces, 1);
    const int64_t unseen = once * once / (std::ranges::count(pieces, 2) + 1);
    // New values cannot come more often than they did in the sample.
    const int64_t at_most = once * (all_rows_ - std::ssize(ids_)) / std::ssize(ids_);
    return std::ssize(pieces) + unseen * at_most / (unseen + at_most + 1);
}

/// Each row is guessed right, has a new entry, or names a known one. `hits` of all rows are guessed
/// right, and `misses` counts the sample's other rows by their entries.
Bits SampledIds::symbols_cost(std::span<const uint16_t> misses, int64_t hits) const {
    const int64_t missed = std::accumulate(misses.begin(), misses.end(), int64_t{1});
    int64_t naming = 0;
    for (const uint16_t count : misses) {
        naming += surprise(count, missed);
    }
    // The values that came once stand for the unseen ones too.
    if (const int64_t once = std::ranges::count(misses, 1); once > 0) {
        const int64_t unseen = all_entries_ - static_cast<int64_t>(entry_count_);
        naming += once * (log2_of(once + unseen) - log2_of(once));
    }
    hits = std::min(hits, all_rows_ - all_entries_);
    const int64_t named = all_rows_ - all_entries_ - hits;
    return (surprise(hits, all_rows_) + surprise(all_entries_, all_rows_) +
            surprise(named, all_rows_) + named * naming / missed) >>
           log_fraction_bits;
}

/// The guess for a row is the value that came the last time that `context` had the same id. With no
/// context, that is the value of the row before.
Bits SampledIds::predicted_cost(const SampledIds* context) const {
    constexpr uint16_t none = UINT16_MAX;
    std::vector<uint16_t> guesses(context != nullptr ? context->entry_count_ : 1, none);
    std::vector<uint16_t> misses(entry_count_);
    int64_t hits = 0;
    int64_t guessed = 1;
    for (size_t row = 0; row < ids_.size(); ++row) {
        const uint16_t id = ids_[row];
        const uint16_t guess =
            std::exchange(guesses[context != nullptr ? context->ids_[row] : 0], id);
        guessed += guess != none ? 1 : 0;
        hits += guess == id ? 1 : 0;
        misses[id] = static_cast<uint16_t>(misses[id] + (guess != id ? 1 : 0));
    }
    // The first row with each id of the context gets no guess.
    const int64_t all_guessed = all_rows_ - (context != nullptr ? context->all_entries_ : 1);
    return symbols_cost(misses, hits * all_guessed / guessed);
}

Bits SampledIds::cost(const SampledIds* context) const {
    std::vector<uint16_t> counts(entry_count_);
    for (const uint16_t id : ids_) {
        ++counts[id];
    }
    Bits symbols = std::min(symbols_cost(counts, 0), predicted_cost(nullptr));
    if (context != nullptr) {
        symbols = std::min(symbols, predicted_cost(context));
    }
    const Bits entry = entry_end_bits + entry_byte_bits * static_cast<Bits>(entry_bytes_) /
                                            static_cast<Bits>(entry_count_);
    return symbols + all_entries_ * entry + stages_bits;
}

} // namespace huff::detail
