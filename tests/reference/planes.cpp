// "Planes".
#include "reference/blocks.hpp"

#include <bit>

namespace huff::reference {
namespace {

enum Filter { no_filter, byte_delta, word_delta, rotate };
constexpr std::array filter_names{"no-filter", "byte-delta", "word-delta", "rotate"};

std::size_t planes_taken(Filter filter) {
    return filter == word_delta || filter == rotate ? 2 : 1;
}

std::vector<Filter> read_filters(Reader& in, std::size_t stride, Features& used) {
    std::vector<Filter> filters;
    std::size_t taken = 0;
    while (taken < stride) {
        const std::uint8_t number = in.u8();
        must(number <= rotate, "the filter is reserved", Fault::newer_format);
        used.insert(filter_names[number]);
        filters.push_back(static_cast<Filter>(number));
        taken += planes_taken(filters.back());
    }
    must(taken == stride, "the filters must take exactly the stride");
    return filters;
}

/// `x[i]` from `y[i]` and `x[i-1]`. A one-plane filter's result is the low byte.
std::uint16_t undo(Filter filter, std::uint16_t y, std::uint16_t previous) {
    switch (filter) {
    case byte_delta:
        return static_cast<std::uint16_t>(previous + y);
    case word_delta:
        return static_cast<std::uint16_t>(previous + to_signed(y));
    case rotate:
        return std::rotr(y, 1);
    default:
        return y;
    }
}

} // namespace

Bytes read_planes(Reader& in, std::size_t size, const Context& inner) {
    const std::uint64_t claimed = in.varint();
    must(claimed >= 1 && claimed <= (inner.version == 1 ? 16 : 256), "the stride must be in range");
    const auto stride = static_cast<std::size_t>(claimed);
    if (stride > 16) {
        inner.used.insert("wide-stride");
    }
    must(size % stride == 0, "the stride must divide the block's size");
    const std::size_t records = size / stride;

    Bytes out(size);
    std::size_t plane = 0;
    for (const Filter filter : read_filters(in, stride, inner.used)) {
        const bool words = planes_taken(filter) == 2;
        const Bytes low = read_sequence(in, records, inner);
        const Bytes high = words ? read_sequence(in, records, inner) : Bytes(records);
        std::uint16_t x = 0;
        for (std::size_t i = 0; i < records; ++i) {
            x = undo(filter, static_cast<std::uint16_t>(low[i] + 256 * high[i]), x);
            out[i * stride + plane] = static_cast<std::uint8_t>(x);
            if (words) {
                out[i * stride + plane + 1] = static_cast<std::uint8_t>(x >> 8);
            }
        }
        plane += planes_taken(filter);
    }
    return out;
}

} // namespace huff::reference
