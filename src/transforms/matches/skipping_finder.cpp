#include "transforms/matches/skipping_finder.hpp"

#include "base/scatter.hpp"
#include "kernels/newer_instructions.hpp"
#include "transforms/matches/common_length.hpp"

#include <algorithm>
#include <utility>

namespace huff::detail {
namespace {

/// Each place is entered under a key of each of these lengths, in words of eight bytes.
constexpr std::array<size_t, 2> key_words{1, 4};
constexpr size_t key_reach = 8 * key_words.back();
/// Shorter matches take more bits than their literals, which are few and cheap in such data.
constexpr uint32_t min_new_length = 8;
constexpr uint32_t min_recent_length = 4;
/// A match this long is taken without a look at the next position.
constexpr uint32_t good_length = 256;
/// About what a literal takes in such data, and so what each byte of a match saves.
constexpr uint32_t literal_bits = 4;

class SkippingSearch {
public:
    SkippingSearch(Bytes sequence, size_t end, std::span<uint32_t> table,
                   std::span<const Match> repeats)
        : data_(sequence.data()), end_(end), table_(table.data()),
          shift_(static_cast<unsigned>(64 - std::countr_zero(table.size()))), repeats_(repeats) {}

    void run(uint32_t at, size_t last, ScratchVector<Match>& matches) {
        for (uint32_t literals_start = at; at < last;) {
            Candidate best = best_at(at);
            if (best.score == 0) {
                ++at;
                continue;
            }
            while (best.length < good_length && at + 1 < last) {
                const Candidate next = best_at(at + 1);
                if (next.score <= best.score + literal_bits) {
                    break;
                }
                best = next;
                ++at;
            }
            for (; at > std::max(literals_start, best.offset) &&
                   data_[at - 1] == data_[at - 1 - best.offset];
                 --at) {
                ++best.length;
            }
            matches.push_back({at, best.length, best.offset});
            if (best.offset != recents_[0]) {
                recents_ = {best.offset, recents_[0]};
            }
            literals_start = at += best.length;
        }
    }

private:
    struct Candidate {
        uint32_t score = 0; ///< About the bits that it saves.
        uint32_t length = 0;
        uint32_t offset = 0;
    };

    Candidate best_at(uint32_t at) {
        const uint8_t* const here = data_ + at;
        Candidate best;
        const auto consider = [&](uint32_t offset, uint32_t min_length, uint32_t offset_bits) {
            if (offset != best.offset && load<uint32_t>(here) == load<uint32_t>(here - offset)) {
                const uint32_t length = common_length(here, offset, end_ - at);
                if (length >= min_length && literal_bits * length > best.score + offset_bits) {
                    best = {literal_bits * length - offset_bits, length, offset};
                }
            }
        };
        const auto consider_new = [&](uint32_t offset) {
            consider(offset, min_new_length, static_cast<uint32_t>(std::bit_width(offset)) + 4);
        };
        for (const uint32_t offset : recents_) {
            consider(offset, min_recent_length, 0);
        }
        uint64_t hash = 0;
        size_t word = 0;
        for (const size_t words : key_words) {
            for (; word < words; ++word) {
                hash = (std::rotl(hash, 32) ^ load<uint64_t>(here + 8 * word)) * hash_multiplier;
            }
            // A place can be looked at twice, and then finds itself or the one after it.
            const uint32_t earlier = std::exchange(table_[hash >> shift_], at);
            consider_new(earlier < at ? at - earlier : 1);
        }
        while (!repeats_.empty() && repeats_[0].end() <= at) {
            repeats_ = repeats_.subspan(1);
        }
        if (!repeats_.empty() && repeats_[0].start <= at) {
            consider_new(repeats_[0].offset);
        }
        return best;
    }

    const uint8_t* data_;
    size_t end_;
    uint32_t* table_;
    unsigned shift_;
    std::span<const Match> repeats_;
    std::array<uint32_t, 2> recents_{1, 1};
};

} // namespace

void SkippingFinder::find(Bytes sequence, size_t start, size_t end, std::span<const Match> repeats,
                          ScratchVector<Match>& matches) {
    if (table_.empty()) {
        // Such data has at most one new place for every 16 bytes.
        table_ = table_space_.get(
            std::bit_ceil(std::clamp<size_t>(sequence.size() / 16, 256, 32 * kib)));
        std::ranges::fill(table_, 0);
    }
    const size_t last = std::min(end, sequence.size() - std::min(sequence.size(), key_reach));
    with_newer_instructions([&] {
        SkippingSearch(sequence, end, table_, repeats)
            .run(static_cast<uint32_t>(std::max<size_t>(start, 1)), last, matches);
    });
}

} // namespace huff::detail
