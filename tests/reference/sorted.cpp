// "Sorted blocks".
#include "reference/blocks.hpp"

#include <algorithm>
#include <array>
#include <numeric>

namespace huff::reference {
namespace {

// The raw bits of each class. A class starts where the one before ends.
constexpr std::array<unsigned, 24> rank_bits{0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 1,
                                             1, 2, 2, 2, 2, 3, 3, 4, 5, 5, 6, 6};
constexpr std::array<unsigned, 10> length_bits{0, 0, 0, 0, 1, 1, 2, 3, 4, 0};

/// How far the number lies above the first of class 0.
std::size_t read_in_class(CountedBits& raw, std::span<const unsigned> classes, unsigned number) {
    std::size_t first = 0;
    for (const unsigned bits : classes.first(number)) {
        first += std::size_t{1} << bits;
    }
    return first + raw.bits(classes[number]);
}

std::size_t level_of(unsigned value, View thresholds) {
    return static_cast<std::size_t>(
        std::ranges::count_if(thresholds, [&](unsigned threshold) { return value >= threshold; }));
}

void move_to(Bytes& list, std::size_t from, std::size_t to) {
    const std::uint8_t byte = list[from];
    list.erase(list.begin() + static_cast<std::ptrdiff_t>(from));
    list.insert(list.begin() + static_cast<std::ptrdiff_t>(to), byte);
}

struct SortedRuns {
    std::array<View, 3> thresholds;
    /// By context.
    std::vector<Bytes> symbols;
    std::size_t count = 0;
    Bytes long_runs;
};

SortedRuns read_sorted_runs(Reader& in, std::size_t n, const Context& inner) {
    SortedRuns fields;
    std::size_t contexts = 1;
    for (View& list : fields.thresholds) {
        list = in.bytes(in.varint());
        contexts *= list.size() + 1;
        must(contexts <= 128, "there must be at most 128 contexts");
    }
    if (contexts > 1) {
        inner.used.insert("several-contexts");
    }
    while (fields.symbols.size() < contexts) {
        const std::uint64_t count = in.varint();
        must(count <= n - fields.count, "there must be at most n runs");
        fields.count += count;
        fields.symbols.push_back(read_sequence(in, count, inner));
    }
    const std::uint64_t count = in.varint();
    must(count <= fields.count, "there must be at most R long runs");
    if (count > 0) {
        inner.used.insert("long-runs");
    }
    fields.long_runs = read_sequence(in, count, inner);
    return fields;
}

Bytes sorted_bytes(const SortedRuns& fields, CountedBits& raw, std::size_t n) {
    std::vector<Reader> symbols;
    symbols.reserve(fields.symbols.size());
    for (const Bytes& bytes : fields.symbols) {
        symbols.emplace_back(bytes, Fault::damaged);
    }
    Reader long_runs(fields.long_runs, Fault::damaged);
    const auto& [a, b, c] = fields.thresholds;

    unsigned quick = 0;
    unsigned slow = 0;
    unsigned longer = 0;
    std::size_t setback = 0;
    Bytes recent(256);
    std::iota(recent.begin(), recent.end(), 0);
    Bytes out;
    for (std::size_t run = 0; run < fields.count; ++run) {
        const std::size_t context = level_of(quick / 64, a) +
                                    level_of(slow / 512, b) * (a.size() + 1) +
                                    level_of(longer / 64, c) * (a.size() + 1) * (b.size() + 1);
        const unsigned s = symbols[context].u8();
        must(s < 240, "a run's symbol must be below 240");
        const unsigned r = s % 24;
        const unsigned l = s / 24;
        quick += 160 * r - quick / 4;
        slow += 160 * r - slow / 32;
        longer += 400 * l - longer / 4;
        const std::size_t rank = read_in_class(raw, rank_bits, r);
        std::size_t length = 1 + read_in_class(raw, length_bits, l);
        if (l == 9) {
            const unsigned t = long_runs.u8();
            const unsigned w = std::max(t / 4, 1U) - 1;
            must(w <= 24, "a long run must have at most 24 raw bits");
            length += (std::size_t{t - 4 * w} << w) + raw.bits(w);
        }
        must(length <= n - out.size(), "the runs must give n bytes");
        out.insert(out.end(), length, recent[rank]);
        move_to(recent, rank, 0);
        move_to(recent, 1, 1 + setback);
        setback = l == 0 ? std::min<std::size_t>((rank + 1) / 3, 6) : 0;
    }
    must(out.size() == n, "the runs must give n bytes");
    must(long_runs.at_end(), "the long runs must be used up");
    raw.finish();
    return out;
}

Bytes undo_sort(const Bytes& sorted, const std::vector<std::size_t>& rows) {
    const std::size_t n = sorted.size();
    std::array<std::vector<std::uint32_t>, 256> places_by_value;
    for (std::uint32_t j = 0; j < n; ++j) {
        places_by_value[sorted[j]].push_back(j);
    }
    // Each entry as its `j`, from which both its byte and its link follow.
    std::vector<std::uint32_t> entries;
    for (const auto& places : places_by_value) {
        entries.insert(entries.end(), places.begin(), places.end());
    }

    Bytes out;
    for (std::size_t k = 0; k < rows.size(); ++k) {
        const std::size_t end = k + 1 == rows.size() ? n : (k + 1) * (n / rows.size());
        for (std::size_t row = rows[k]; out.size() < end;) {
            const std::size_t j = entries[row];
            out.push_back(sorted[j]);
            row = j >= 1 && j <= rows[0] ? j - 1 : j;
        }
    }
    return out;
}

} // namespace

Bytes read_sorted(Reader& in, std::size_t size, const Context& inner) {
    const std::uint64_t stripes = in.varint();
    must(stripes >= 1 && stripes <= 64 && stripes <= size,
         "the number of stripes must be in range");
    if (stripes > 1) {
        inner.used.insert("several-pieces");
    }
    std::vector<std::size_t> rows;
    while (rows.size() < stripes) {
        must(rows.emplace_back(in.varint()) < size, "a row must be below n");
    }
    const SortedRuns fields = read_sorted_runs(in, size, inner);
    const std::uint64_t bits = in.varint();
    must(bits <= 32 * fields.count, "B must be at most 32 R");
    CountedBits raw(in, bits);
    return undo_sort(sorted_bytes(fields, raw, size), rows);
}

} // namespace huff::reference
