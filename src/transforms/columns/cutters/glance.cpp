#include "transforms/columns/cutters/glance.hpp"

#include "kernels/equal_bytes.hpp"

#include <algorithm>

namespace huff::detail {

uint8_t newline_of(Bytes text) {
    const Bytes piece = piece_at(text, 0, Glance::piece_size);
    return count_of('\r', piece) > 2 * count_of('\n', piece) + 1 ? '\r' : '\n';
}

size_t line_end(Bytes text, size_t start, uint8_t newline) {
    const void* const end =
        start < text.size() ? std::memchr(&text[start], newline, text.size() - start) : nullptr;
    return end == nullptr ? text.size()
                          : static_cast<size_t>(static_cast<const uint8_t*>(end) - text.data());
}

Bytes after_line(Bytes text, uint8_t newline) {
    return text.subspan(std::min(line_end(text, 0, newline) + 1, text.size()));
}

Glance::Glance(Bytes all)
    : text(all), piece(piece_at(all, 0, piece_size)), counts(count_all(piece)) {
    for (uint8_t digit = '0'; digit <= '9'; ++digit) {
        digits += counts[digit];
    }
}

size_t Glance::occurrences(std::string_view word) const {
    if (std::ranges::any_of(word,
                            [this](char c) { return counts[static_cast<uint8_t>(c)] == 0; })) {
        return 0;
    }
    size_t count = 0;
    const auto first = static_cast<uint8_t>(word.front());
    const auto last = static_cast<uint8_t>(word.back());
    // Only a place with the right first and last byte needs a closer look.
    for (size_t at = 0; at < piece.size(); at += sizeof(SixteenBytes)) {
        const uint8_t* const here = &piece[at];
        for (uint32_t places =
                 mask_of_byte_16(here, first) & mask_of_byte_16(here + word.size() - 1, last);
             places != 0; places &= places - 1) {
            const auto place = static_cast<size_t>(std::countr_zero(places));
            count +=
                at + place + word.size() <= piece.size() &&
                        (word.size() <= 2 || std::equal(word.begin(), word.end(), here + place))
                    ? 1U
                    : 0U;
        }
    }
    return count;
}

} // namespace huff::detail
