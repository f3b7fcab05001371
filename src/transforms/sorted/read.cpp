// Why this is fast: undoing the sort is a walk through an array that is far larger than the cache,
// where each step waits for memory. So many stripes of the block are walked in turn.
#include "base/large_memory.hpp"
#include "kernels/newer_instructions.hpp"
#include "transforms/block_input.hpp"
#include "transforms/integer_code.hpp"
#include "transforms/list.hpp"
#include "transforms/raw_bits.hpp"
#include "transforms/sorted/format.hpp"
#include "tree/counts.hpp"

#include <utility>
#include <vector>

namespace huff::detail {
namespace {

constexpr const char* bad_sorted_runs = "runs do not add up to their sorted block";

size_t read_at_most(ByteReader& in, size_t most) {
    return in.varint_within(0, most, "a sorted block has a number out of range");
}

struct RunSources {
    ContextMap contexts;
    std::vector<Bytes> symbols; ///< By context.
    size_t run_count = 0;
    Bytes long_runs;
    const uint8_t* raw_bits = nullptr;
    size_t raw_bit_count = 0;
};

struct SymbolMeaning {
    uint8_t rank_class;
    uint8_t length_class;
    NumberClass rank;
    NumberClass length;
};
constexpr auto symbol_meanings = [] {
    std::array<SymbolMeaning, run_symbol_count> meanings{};
    for (unsigned rank = 0; rank < rank_classes.size(); ++rank) {
        for (unsigned length = 0; length < length_classes.size(); ++length) {
            meanings[run_symbol(rank, length)] = {static_cast<uint8_t>(rank),
                                                  static_cast<uint8_t>(length), rank_classes[rank],
                                                  length_classes[length]};
        }
    }
    return meanings;
}();

/// Writes the sorted bytes to `out`, and counts them.
void expand_sorted_runs(RunSources& in, MutableBytes out, Histogram& counts) {
    RunMeans means;
    RecentBytes recent;
    Bytes* const symbols = in.symbols.data();
    const uint8_t* const raw_bits = in.raw_bits;
    const size_t raw_bit_count = in.raw_bit_count;
    size_t position = 0;
    const auto take_bits = [&](unsigned width) {
        require(position <= raw_bit_count, bad_sorted_runs);
        const uint64_t bits =
            load<uint64_t>(raw_bits + position / 8) >> position % 8 & ((uint64_t{1} << width) - 1);
        position += width;
        return static_cast<size_t>(bits);
    };
    for (size_t left = in.run_count; left > 0; --left) {
        Bytes& source = symbols[in.contexts.context_of(means)];
        require(!source.empty() && source[0] < run_symbol_count, bad_sorted_runs);
        const SymbolMeaning meaning = symbol_meanings[source[0]];
        source = source.subspan(1);
        means.add(meaning.rank_class, meaning.length_class);

        const size_t bits = take_bits(meaning.rank.raw_width + meaning.length.raw_width);
        const uint8_t byte =
            recent.move_to_front(meaning.rank.first + bits % (size_t{1} << meaning.rank.raw_width),
                                 meaning.length_class == 0);
        size_t length = meaning.length.first + (bits >> meaning.rank.raw_width);
        constexpr size_t wild_size = 48; // It covers every run but the long ones.
        if (meaning.length_class != long_run_class && out.size() >= wild_size) [[likely]] {
            std::memset(out.data(), byte, wild_size);
        } else {
            if (meaning.length_class == long_run_class) {
                require(!in.long_runs.empty(), bad_sorted_runs);
                const IntegerRange range = range_of(in.long_runs[0], long_run_precision);
                in.long_runs = in.long_runs.subspan(1);
                require(range.raw_width <= max_position_bits, bad_sorted_runs);
                length += static_cast<size_t>(range.first) + take_bits(range.raw_width);
            }
            require(length <= out.size(), bad_sorted_runs);
            std::memset(out.data(), byte, length);
        }
        counts[byte] += static_cast<uint32_t>(length);
        out = out.subspan(length);
    }
    require(out.empty() && in.long_runs.empty() && position == raw_bit_count, bad_sorted_runs);
}

/// A row is a suffix of the text, in sorted order. Its link has the suffix's first byte in the low
/// 8 bits, and above them the row of the suffix that is one byte shorter.
void link_rows(Bytes sorted, const Histogram& counts, size_t first_row, uint32_t* links) {
    Histogram next_row;
    std::exclusive_scan(counts.begin(), counts.end(), next_row.begin(), 0U);
    // The sorted bytes start with the last byte of the text, after which nothing comes.
    links[next_row[sorted[0]]++] = sorted[0];
    // No byte comes before the whole text, so its row is missing from the sorted bytes.
    const auto link = [&](size_t from, size_t to, size_t lag) {
        constexpr size_t group = 8;
        size_t i = from;
        for (; i + group <= to; i += group) {
            const auto bytes = load<uint64_t>(&sorted[i]);
            const auto row = static_cast<uint32_t>(i - lag) << 8;
            // In a run, each increment of next_row would wait for the one before.
            if (bytes == std::rotl(bytes, 8)) {
                uint32_t* const place =
                    links + std::exchange(next_row[bytes & 0xFF], next_row[bytes & 0xFF] + group);
                for (uint32_t k = 0; k < group; ++k) {
                    place[k] = row + (k << 8) + static_cast<uint8_t>(bytes);
                }
                continue;
            }
            for (uint32_t k = 0; k < group; ++k) {
                const auto byte = static_cast<uint8_t>(bytes >> 8 * k);
                links[next_row[byte]++] = row + (k << 8) + byte;
            }
        }
        for (; i < to; ++i) {
            links[next_row[sorted[i]]++] = static_cast<uint32_t>(i - lag) << 8 | sorted[i];
        }
    };
    link(1, first_row + 1, 1);
    link(first_row + 1, sorted.size(), 0);
}

void walk_stripes(const uint32_t* links, std::span<uint32_t> rows, MutableBytes out) {
    const size_t stripe_size = out.size() / rows.size();
    const auto step = [links](uint32_t& row) {
        const uint32_t link = links[row];
        row = link >> 8;
        __builtin_prefetch(links + row);
        return static_cast<uint8_t>(link);
    };
    // The stripes may lie a power of two apart, and then their writes would evict each other from
    // the cache. So each collects a line first.
    constexpr size_t line = 64;
    std::array<std::array<uint8_t, line>, max_sorted_stripes> lines;
    for (size_t done = 0; done < stripe_size; done += line) {
        const size_t size = std::min(line, stripe_size - done);
        for (size_t i = 0; i < size; ++i) {
            for (size_t stripe = 0; stripe < rows.size(); ++stripe) {
                lines[stripe][i] = step(rows[stripe]);
            }
        }
        for (size_t stripe = 0; stripe < rows.size(); ++stripe) {
            std::memcpy(&out[stripe * stripe_size + done], lines[stripe].data(), size);
        }
    }
    for (uint8_t& byte : out.subspan(stripe_size * rows.size())) {
        byte = step(rows.back());
    }
}

/// Not inlined, so that its arrays are off the stack while the block's sequences are read.
[[gnu::noinline]] void unsort(RunSources& sources, std::span<uint32_t> rows, uint32_t* links,
                              MutableBytes out) {
    with_newer_instructions([&] {
        Histogram counts{};
        expand_sorted_runs(sources, out, counts);
        link_rows(out, counts, rows[0], links);
        walk_stripes(links, rows, out);
    });
}

} // namespace

void read_sorted(const BlockInput& block) {
    ByteReader& in = block.in;
    const MutableBytes out = block.out();
    std::vector<uint32_t> rows(read_at_most(in, std::min(out.size(), max_sorted_stripes)));
    require(!rows.empty(), "a sorted block has no piece");
    for (uint32_t& row : rows) {
        row = static_cast<uint32_t>(read_at_most(in, out.size() - 1));
    }
    const auto sources = std::make_unique<RunSources>();
    for (size_t mean = 0; mean < RunMeans::count; ++mean) {
        sources->contexts.add_mean(
            in.take(read_at_most(in, max_sorted_contexts / sources->contexts.size() - 1)));
    }

    // The symbols are used up before the links are made, so they share their memory.
    const LargeMemory memory(out.size() * sizeof(uint32_t));
    for (size_t context = 0; context < sources->contexts.size(); ++context) {
        const MutableBytes symbols = memory.bytes().subspan(
            sources->run_count, read_at_most(in, out.size() - sources->run_count));
        block.read_sequence(symbols);
        sources->symbols.emplace_back(symbols);
        sources->run_count += symbols.size();
    }
    const MutableBytes long_runs =
        memory.bytes().subspan(sources->run_count, read_at_most(in, sources->run_count));
    block.read_sequence(long_runs);
    sources->long_runs = long_runs;
    sources->raw_bit_count = read_at_most(in, 32 * sources->run_count);
    sources->raw_bits = take_raw_bits(sources->raw_bit_count, in, block.scratch.staging);
    unsort(*sources, rows, elements_of<uint32_t>(memory.bytes()), out);
}

} // namespace huff::detail
