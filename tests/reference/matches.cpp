// "Matches".
#include "reference/blocks.hpp"

#include <algorithm>

namespace huff::reference {
namespace {

constexpr std::size_t most_matches = 131'072;
constexpr std::size_t recent_offsets = 8;
constexpr std::array recent_names{"recent-0", "recent-1", "recent-2", "recent-3",
                                  "recent-4", "recent-5", "recent-6", "recent-7"};
constexpr std::array low_bits_names{"low-bits-0", "low-bits-1", "low-bits-2", "low-bits-3"};

using Numbers = std::vector<std::size_t>;

Numbers with_escapes(Reader& in, const Bytes& bytes, std::string_view feature, Features& used) {
    Numbers numbers;
    for (const std::uint8_t byte : bytes) {
        numbers.push_back(extend(in, byte, feature, used));
    }
    return numbers;
}

/// Replaces each `mark` by the next of `long_ones`, which has exactly as many.
void fill_in(Numbers& numbers, std::size_t mark, const Numbers& long_ones) {
    auto next = long_ones.begin();
    for (std::size_t& number : numbers) {
        if (number == mark) {
            number = *next++;
        }
    }
}

Numbers read_offsets(Reader& in, const Bytes& codes, unsigned b, const Context& inner) {
    BitReader raw(in, BitOrder::lowest_first);
    Numbers offsets(recent_offsets, 1);
    for (const std::uint8_t code : codes) {
        std::size_t offset = 0;
        if (code < recent_offsets) {
            inner.used.insert(recent_names[code]);
            offset = offsets[offsets.size() - 1 - code];
        } else {
            const unsigned n = (code - 8U) / (1U << b);
            must(n <= (inner.version < 3 ? 20 : 24), "an offset must not have too many raw bits");
            if (n > 20) {
                inner.used.insert("wide-offset");
            }
            offset = ((1U << n) - 1 + raw.bits(n)) * (1U << b) + (code - 8U) % (1U << b);
        }
        offsets.push_back(offset);
    }
    raw.finish();
    return {offsets.begin() + recent_offsets, offsets.end()};
}

struct Matches {
    Bytes literals;
    Numbers counts;
    Numbers lengths;
    Numbers offsets;
};

Matches read_fields(Reader& in, std::size_t size, const Context& inner) {
    const std::uint64_t m = in.varint();
    must(m >= 1 && m <= most_matches && m <= size, "the number of matches must be in range");
    const std::uint64_t n = in.varint();
    must(n <= size, "the number of literals must be at most the block's size");
    const unsigned b = in.u8();
    must(b <= 3, "an offset's code must hold at most 3 low bits");
    inner.used.insert(low_bits_names[b]);
    const auto sequence = [&](auto count) {
        return read_sequence(in, static_cast<std::size_t>(count), inner);
    };

    Matches matches;
    matches.literals = sequence(n);
    for (const std::uint8_t token : sequence(m)) {
        matches.counts.push_back(token % 8U);
        matches.lengths.push_back(token / 8U + 2);
    }
    const Bytes long_counts = sequence(std::ranges::count(matches.counts, 7U));
    const Bytes long_lengths = sequence(std::ranges::count(matches.lengths, 33U));
    const Bytes codes = sequence(m);
    fill_in(matches.counts, 7, with_escapes(in, long_counts, "match-count-escape", inner.used));
    fill_in(matches.lengths, 33, with_escapes(in, long_lengths, "match-length-escape", inner.used));
    matches.offsets = read_offsets(in, codes, b, inner);
    return matches;
}

} // namespace

Bytes read_matches(Reader& in, std::size_t size, View earlier, const Context& inner) {
    const Matches matches = read_fields(in, size, inner);
    Bytes out;
    View unused = matches.literals;
    for (std::size_t i = 0; i < matches.offsets.size(); ++i) {
        const std::size_t count = matches.counts[i];
        const std::size_t length = matches.lengths[i];
        const std::size_t offset = matches.offsets[i];
        must(count <= unused.size(), "a match's literals must exist");
        must(out.size() + count + length <= size, "matches must produce the block's size");
        const View before = unused.first(count);
        out.insert(out.end(), before.begin(), before.end());
        unused = unused.subspan(count);

        must(offset >= 1 && offset <= earlier.size() + out.size(),
             "an offset must lie within its sequence");
        if (length > offset) {
            inner.used.insert("overlap");
        }
        if (offset > out.size()) {
            inner.used.insert("match-in-earlier-block");
        }
        for (std::size_t copied = 0; copied < length; ++copied) {
            const std::size_t from = earlier.size() + out.size() - offset;
            out.push_back(from < earlier.size() ? earlier[from] : out[from - earlier.size()]);
        }
    }
    out.insert(out.end(), unused.begin(), unused.end());
    must(out.size() == size, "matches must produce the block's size");
    return out;
}

} // namespace huff::reference
