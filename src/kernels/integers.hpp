// Joins symbols and raw bits into the integers of a column. transforms/integer_code.hpp says
// how they are split.
#pragma once

#include "kernels/kernels.hpp"

namespace huff::detail::vector {

template <class W>
size_t join_integers(const uint8_t* symbols, size_t count, unsigned precision, const uint8_t* bits,
                     size_t position, size_t end, uint32_t* integers) {
    using Words = typename W::Words;
    assert(count % max_word_count == 0);
    for (size_t i = 0; i < count && position <= end; i += W::count) {
        Words symbol = W::widen(symbols + i);
        symbol = symbol == UINT8_MAX ? Words{} : symbol;
        const Words high = symbol >> precision;
        const Words width = (high == 0 ? Words{} + 1 : high) - 1;
        store_words(integers + i, (symbol - (width << precision)) << width |
                                      read_raw_bits<W>(bits, position, width));
    }
    return position;
}

} // namespace huff::detail::vector
