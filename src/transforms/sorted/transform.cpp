// Plans and writes sorted blocks.
#include "transforms/transform.hpp"
#include "base/large_memory.hpp"
#include "kernels/newer_instructions.hpp"
#include "transforms/integer_code.hpp"
#include "transforms/sorted/format.hpp"
#include "transforms/sorted/suffix_sorter.hpp"

#include <vector>

namespace huff::detail {
namespace {

/// A shorter sequence takes longer to set up the sort for than it can gain.
constexpr size_t min_sorted_size = 2 * kib;
/// Each stripe costs three bytes, and a block that fits the cache needs few.
constexpr size_t usual_stripe_size = 40 * kib;

/// Writes the sorted bytes, and returns the row at which each stripe starts.
std::vector<uint32_t> sort_block(Bytes block, int32_t* suffixes, uint8_t* sorted) {
    if (find_suffix_sorter()(block.data(), suffixes, static_cast<int32_t>(block.size())) != 0) {
        throw std::bad_alloc();
    }
    std::vector<uint32_t> rows(
        std::clamp<size_t>(block.size() / usual_stripe_size, 1, max_sorted_stripes));
    const auto stripe_size = static_cast<uint32_t>(block.size() / rows.size());
    *sorted++ = block.back();
    for (uint32_t row = 0; row < block.size(); ++row) {
        constexpr size_t prefetch_distance = 32;
        __builtin_prefetch(block.data() +
                           suffixes[std::min(row + prefetch_distance, block.size() - 1)]);
        const auto start = static_cast<uint32_t>(suffixes[row]);
        if (start % stripe_size == 0 && start / stripe_size < rows.size()) {
            rows[start / stripe_size] = row;
        }
        if (start > 0) {
            *sorted++ = block[start - 1];
        }
    }
    return rows;
}

/// For each number below 256, the last class that starts at or before it.
template <size_t Count>
constexpr std::array<uint8_t, 256> class_of_each(const std::array<NumberClass, Count>& classes) {
    std::array<uint8_t, 256> result{};
    for (size_t i = 0; i < Count; ++i) {
        std::fill(result.begin() + classes[i].first, result.end(), static_cast<uint8_t>(i));
    }
    return result;
}

struct SortedRuns {
    Bytes symbols;
    std::vector<uint8_t> long_runs;
    size_t raw_bit_count;
};

/// The symbols overwrite the front of `sorted`.
SortedRuns find_runs(MutableBytes sorted, uint8_t* raw_bits) {
    static constexpr auto class_of_rank = class_of_each(rank_classes);
    static constexpr auto class_of_length = class_of_each(length_classes);
    std::vector<uint8_t> long_runs;
    vector::RawBitWriter<SortedRuns> raw(raw_bits, 0);
    RecentBytes recent;
    size_t count = 0;
    for (size_t start = 0, end = 0; start < sorted.size(); start = end) {
        const uint8_t byte = sorted[start];
        while (end < sorted.size() && sorted[end] == byte) {
            ++end;
        }
        const size_t rank = recent.rank_of(byte);
        recent.move_to_front(rank, end - start == 1);
        const size_t rank_class = class_of_rank[rank];
        const size_t length_class = class_of_length[std::min<size_t>(end - start, 255)];
        sorted[count++] = run_symbol(rank_class, length_class);
        raw.append(rank - rank_classes[rank_class].first, rank_classes[rank_class].raw_width);
        size_t rest = end - start - length_classes[length_class].first;
        unsigned width = length_classes[length_class].raw_width;
        if (length_class == long_run_class) {
            long_runs.push_back(static_cast<uint8_t>(symbol_of(rest, long_run_precision)));
            width = raw_width_of(rest, long_run_precision);
            rest %= size_t{1} << width;
        }
        raw.append(rest, width);
    }
    return {sorted.first(count), std::move(long_runs), raw.position(raw_bits)};
}

template <class Visit>
void for_each_run(Bytes symbols, Visit visit) {
    RunMeans means;
    for (const uint8_t symbol : symbols) {
        visit(symbol, means);
        means.add(symbol % rank_classes.size(),
                  static_cast<uint32_t>(symbol / rank_classes.size()));
    }
}

using Thresholds = std::array<std::vector<uint8_t>, RunMeans::count>;

/// Each mean is cut into levels that are about equally common.
Thresholds choose_thresholds(Bytes symbols) {
    // A tree takes about 100 bytes, which it earns back on some 10,000 runs.
    struct Levels {
        size_t min_runs;
        std::array<size_t, RunMeans::count> counts;
    };
    static constexpr std::array<Levels, 6> choices{{
        {1'500'000, {5, 5, 5}},
        {500'000, {4, 4, 4}},
        {140'000, {3, 3, 2}},
        {50'000, {2, 2, 2}},
        {16'000, {2, 1, 1}},
        {0, {1, 1, 1}},
    }};
    const Levels levels = *std::ranges::find_if(
        choices, [&](const Levels& choice) { return symbols.size() >= choice.min_runs; });
    std::vector<Histogram> counts(RunMeans::count);
    for_each_run(symbols, [&counts](uint8_t, const RunMeans& means) {
        for (size_t mean = 0; mean < RunMeans::count; ++mean) {
            ++counts[mean][means.values()[mean]];
        }
    });
    Thresholds thresholds;
    for (size_t mean = 0; mean < RunMeans::count; ++mean) {
        size_t below = 0;
        for (size_t value = 1;
             value < alphabet_size && thresholds[mean].size() + 1 < levels.counts[mean]; ++value) {
            below += counts[mean][value - 1];
            if (below * levels.counts[mean] >= (thresholds[mean].size() + 1) * symbols.size()) {
                thresholds[mean].push_back(static_cast<uint8_t>(value));
            }
        }
    }
    return thresholds;
}

/// Copies the symbols to `grouped` by their context, and returns where each group ends.
[[gnu::noinline]] std::vector<size_t> group_by_context(Bytes symbols, const Thresholds& thresholds,
                                                       uint8_t* grouped) {
    ContextMap contexts;
    for (const std::vector<uint8_t>& some : thresholds) {
        contexts.add_mean(some);
    }
    std::vector<size_t> places(contexts.size());
    for_each_run(symbols,
                 [&](uint8_t, const RunMeans& means) { ++places[contexts.context_of(means)]; });
    std::exclusive_scan(places.begin(), places.end(), places.begin(), size_t{0});
    for_each_run(symbols, [&](uint8_t symbol, const RunMeans& means) {
        grouped[places[contexts.context_of(means)]++] = symbol;
    });
    return places;
}

class Sorted final : public Transform {
public:
    std::vector<Plan> plan_section(Bytes /*sequence*/, size_t start, size_t end) override {
        if (end - start < min_sorted_size) {
            return {};
        }
        return {Plan{.kind = BlockKind::sorted, .start = start, .end = end, .is_rough = true}};
    }

    void write(const Plan& plan, const BlockOutput& output) override {
        const Bytes block = output.bytes_of(plan);
        const LargeMemory sorted(block.size());
        // Once the suffixes are used up, their memory takes the symbols and the raw bits.
        const LargeMemory memory(block.size() * sizeof(int32_t));
        const MutableBytes grouped = memory.bytes().first(block.size());
        const MutableBytes raw_bits = memory.bytes().subspan(block.size());
        const std::vector<uint32_t> rows =
            sort_block(block, elements_of<int32_t>(memory.bytes()), sorted.bytes().data());
        const SortedRuns runs = with_newer_instructions(
            [&] { return find_runs(sorted.bytes().first(block.size()), raw_bits.data()); });
        const Thresholds thresholds = choose_thresholds(runs.symbols);

        ByteWriter& out = output.to.begin(BlockKind::sorted, block.size());
        out.varint(rows.size());
        for (const uint32_t row : rows) {
            out.varint(row);
        }
        for (const std::vector<uint8_t>& some : thresholds) {
            out.varint(some.size());
            out.bytes(some);
        }
        const auto write_counted = [&](Bytes symbols) {
            out.varint(symbols.size());
            output.write_sequence(symbols, KindSet{}, out);
        };
        size_t start = 0;
        for (const size_t end : group_by_context(runs.symbols, thresholds, grouped.data())) {
            write_counted(grouped.subspan(start, end - start));
            start = end;
        }
        write_counted(runs.long_runs);
        out.varint(runs.raw_bit_count);
        out.bytes(raw_bits.first(bytes_for_bits(runs.raw_bit_count)));
    }
};

} // namespace

std::unique_ptr<Transform> make_sorted() {
    return std::make_unique<Sorted>();
}

} // namespace huff::detail
