// "Runs".
#include "reference/blocks.hpp"

namespace huff::reference {

Bytes read_runs(Reader& in, std::size_t size, const Context& inner) {
    const std::uint64_t r = in.varint();
    must(r >= 1 && r <= size, "the number of runs must be 1 to the block's size");
    const std::uint64_t n = in.varint();
    must(n <= size - r, "literals and runs together must be at most the block's size");
    const auto sequence = [&](std::uint64_t count) {
        return read_sequence(in, static_cast<std::size_t>(count), inner);
    };
    const Bytes literals = sequence(n);
    const Bytes gaps = sequence(r);
    const Bytes lengths = sequence(r);
    const Bytes values = sequence(r);

    Bytes out;
    View unused = literals;
    for (std::size_t i = 0; i < r; ++i) {
        const std::size_t gap = extend(in, gaps[i], "gap-escape", inner.used);
        const std::size_t length = extend(in, lengths[i], "length-escape", inner.used) + 1;
        must(gap <= unused.size(), "a gap's literals must exist");
        must(out.size() + gap + length <= size, "runs must produce the block's size");
        const View before = unused.first(gap);
        out.insert(out.end(), before.begin(), before.end());
        out.insert(out.end(), length, values[i]);
        unused = unused.subspan(gap);
    }
    out.insert(out.end(), unused.begin(), unused.end());
    must(out.size() == size, "runs must produce the block's size");
    return out;
}

} // namespace huff::reference
