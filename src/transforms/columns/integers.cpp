#include "transforms/columns/integers.hpp"

#include "kernels/newer_instructions.hpp"

namespace huff::detail {
namespace {

constexpr const char* bits_run_out = "the raw bits of a column run out";

/// One load of 64 bits holds this many raw bits at any bit position.
constexpr unsigned max_raw_width = 56;

/// Calls `visit(first, count)` for groups of integers whose raw bits, at most `widest` for each,
/// fit one load or store. The count is a constant, so that the loop over a group is unrolled.
template <class Visit>
void in_groups(size_t total, unsigned widest, Visit visit) {
    size_t done = 0;
    const auto visit_by = [&](auto count) {
        for (; (count == 1 || count * widest <= max_raw_width) && done + count <= total;
             done += count) {
            visit(done, count);
        }
    };
    visit_by(std::integral_constant<size_t, 4>{});
    visit_by(std::integral_constant<size_t, 2>{});
    visit_by(std::integral_constant<size_t, 1>{});
}

struct ColumnIntegers; // Gives this file a RawBitWriter of its own.

/// Below this, the exponent of a float tells an integer's highest bit, and that vectorises.
constexpr uint32_t exact_as_float = 1U << 24;

/// Writes the symbols of a batch in one loop, and its raw bits in another. A `Word` holds any of
/// the integers, and 32 bits serve only below exact_as_float. The symbols are those of symbol_of(),
/// which itself would not vectorise.
template <class Word, class Integer>
void split_integers(std::span<const Integer> integers, unsigned widest, unsigned precision,
                    uint8_t* __restrict symbols, vector::RawBitWriter<ColumnIntegers>& raw) {
    constexpr size_t batch_size = 128;
    std::array<Word, batch_size> widths;
    std::array<Word, batch_size> rests;
    for (size_t done = 0; done < integers.size(); done += batch_size) {
        const std::span<const Integer> batch = piece_at(integers, done, batch_size);
        for (size_t i = 0; i < batch.size(); ++i) {
            const auto word = static_cast<Word>(batch[i]);
            const Word passed = word == static_cast<Word>(passed_on<Integer>) ? ~Word{0} : 0;
            const Word coded = word & ~passed;
            const Word width = widths[i] = raw_width_in_loop(coded, precision);
            const Word kept = coded >> width;
            symbols[done + i] = static_cast<uint8_t>(((width << precision) + kept) | passed);
            rests[i] = coded - (kept << width);
        }
        in_groups(batch.size(), widest, [&](size_t first, auto count) {
            uint64_t group = 0;
            uint64_t used = 0;
            for (size_t i = first; i < first + count; ++i) {
                group |= uint64_t{rests[i]} << used;
                used += widths[i];
            }
            raw.append(group, used);
        });
    }
}

/// Joins as many whole vectors of integers as the kernel can, and returns how many that were.
template <class Integer>
size_t join_in_vectors(Bytes symbols, unsigned precision, unsigned widest, const uint8_t* bits,
                       size_t bit_count, size_t& position, Integer* __restrict integers) {
    const auto join = kernels().words.join_integers;
    if (join == nullptr || widest + precision >= 30) {
        return 0;
    }
    const Bytes whole = symbols.first(symbols.size() / max_word_count * max_word_count);
    std::array<uint32_t, 512> words;
    for (size_t done = 0; done < whole.size(); done += words.size()) {
        const size_t count = piece_at(whole, done, words.size()).size();
        position = join(&whole[done], count, precision, bits, position, bit_count, words.data());
        require(position <= bit_count, bits_run_out);
        for (size_t i = 0; i < count; ++i) {
            integers[done + i] = static_cast<Integer>(words[i]);
        }
    }
    return whole.size();
}

} // namespace

unsigned precision_for(uint64_t largest, unsigned wanted) {
    while (wanted > min_precision && symbol_of(largest, wanted) >= passed_on_symbol) {
        --wanted;
    }
    return wanted;
}

template <class Integer>
size_t write_integers(std::span<const Integer> integers, uint64_t largest, unsigned precision,
                      uint8_t* symbols, uint8_t* bits, size_t position) {
    return with_newer_instructions([=] {
        uint8_t* __restrict next = symbols;
        // Without raw bits, each integer's low byte is its symbol. That holds for passed_on too.
        if (raw_width_of(largest, precision) == 0) {
            for (const Integer integer : integers) {
                *next++ = static_cast<uint8_t>(integer);
            }
            return position;
        }
        vector::RawBitWriter<ColumnIntegers> raw(bits, position);
        const unsigned widest = raw_width_of(largest, precision);
        if (largest < exact_as_float) {
            split_integers<uint32_t>(integers, widest, precision, next, raw);
        } else {
            split_integers<uint64_t>(integers, widest, precision, next, raw);
        }
        return raw.position(bits);
    });
}

template size_t write_integers(std::span<const uint16_t>, uint64_t, unsigned, uint8_t*, uint8_t*,
                               size_t);
template size_t write_integers(std::span<const uint64_t>, uint64_t, unsigned, uint8_t*, uint8_t*,
                               size_t);

template <class Integer>
size_t read_integers(Bytes symbols, unsigned precision, const uint8_t* bits, size_t bit_count,
                     size_t position, Integer* integers) {
    return with_newer_instructions([=] {
        Integer* __restrict next = integers;
        // Adding 1 wraps the symbol of a passed value to 0, out of the way of the maximum.
        uint8_t used = 0;
        for (const uint8_t symbol : symbols) {
            used = std::max(used, static_cast<uint8_t>(symbol + 1));
        }
        if (used <= 2U << precision) { // No symbol has raw bits, and this loop vectorises.
            for (const uint8_t symbol : symbols) {
                *next++ = static_cast<uint8_t>(symbol == passed_on_symbol ? 0 : symbol);
            }
            return position;
        }
        const unsigned widest = ((used - 1U) >> precision) - 1;
        require(widest <= max_raw_width && widest + precision < 8 * sizeof(Integer),
                "an integer is too large");

        size_t at = position;
        const size_t joined =
            join_in_vectors(symbols, precision, widest, bits, bit_count, at, next);
        if (joined == symbols.size()) {
            return at;
        }

        std::array<Integer, alphabet_size> firsts;
        std::array<uint8_t, alphabet_size> widths;
        for (unsigned symbol = 0; symbol < used; ++symbol) {
            const IntegerRange range = range_of(symbol, precision);
            widths[symbol] = static_cast<uint8_t>(range.raw_width);
            firsts[symbol] = static_cast<Integer>(range.first);
        }
        firsts[passed_on_symbol] = widths[passed_on_symbol] = 0;
        const uint8_t* const raw = bits;
        const size_t end = bit_count;
        const Bytes rest = symbols.subspan(joined);
        next += joined;
        in_groups(rest.size(), widest, [&, in = rest.data()](size_t first, auto count) {
            require(at <= end, bits_run_out);
            uint64_t group = load<uint64_t>(raw + at / 8) >> at % 8;
            for (size_t k = 0; k < count; ++k) {
                const size_t i = first + k;
                const size_t symbol = in[i];
                const unsigned width = widths[symbol];
                next[i] =
                    static_cast<Integer>(firsts[symbol] + (group & ((uint64_t{1} << width) - 1)));
                group >>= width;
                at += width;
            }
        });
        return at;
    });
}

template size_t read_integers(Bytes, unsigned, const uint8_t*, size_t, size_t, uint16_t*);
template size_t read_integers(Bytes, unsigned, const uint8_t*, size_t, size_t, uint64_t*);

Bits IntegerCost::scaled_to(size_t count) const {
    const Estimate counted = estimate(symbols_);
    // A small sample hides about a bit of entropy for each symbol in it, and the serialized tree
    // takes about four. A tree spends a whole bit on a very common symbol, and taking out runs wins
    // back part of that, so the estimate lies between the entropy and the payload.
    const Bits sampled = raw_bits_ + (counted.entropy + counted.payload) / 2 + counted.symbols - 1;
    return sampled * static_cast<Bits>(count) / std::max<Bits>(counted.total, 1) +
           4 * counted.symbols;
}

void Differences::write(ByteWriter& out) const {
    out.varint(distance << 1 | (is_relative ? 1 : 0));
    out.varint(step);
    out.varint(zigzag(base));
}

Differences Differences::read(ByteReader& in) {
    const uint64_t mode = in.varint();
    require(mode >> 1 <= max_distance, "a distance is out of range");
    const uint64_t step = in.varint();
    return {unzigzag(in.varint()), step, static_cast<size_t>(mode >> 1), (mode & 1) != 0};
}

void Differences::undo(std::span<uint64_t> integers, std::span<const uint64_t> reference) const {
    with_newer_instructions([=, *this] {
        const uint64_t first = base;
        const uint64_t factor = step;
        for (uint64_t& integer : integers) {
            integer = unzigzag(integer);
        }
        for (size_t i = 0; i < integers.size() && factor != 1; ++i) {
            integers[i] *= factor;
        }
        if (distance == 1) { // The usual case keeps its sum in a register.
            uint64_t number = first;
            for (uint64_t& integer : integers) {
                integer = number += integer;
            }
        } else {
            const size_t back = distance;
            const size_t unpredicted =
                back == 0 ? integers.size() : std::min(back, integers.size());
            for (uint64_t& integer : integers.first(unpredicted)) {
                integer = first + integer;
            }
            for (size_t i = unpredicted; i < integers.size(); ++i) {
                integers[i] = integers[i - back] + integers[i];
            }
        }
        const size_t related = is_relative ? std::min(integers.size(), reference.size()) : 0;
        for (size_t i = 0; i < related; ++i) {
            integers[i] += reference[i];
        }
    });
}

} // namespace huff::detail
