#include "transforms/columns/cutters/glance.hpp"

#include <algorithm>

namespace huff::detail {
namespace {

/// Binary data shows a control byte within so many.
constexpr size_t head_size = 128;

constexpr bool is_control(uint8_t byte) {
    return byte < '\t';
}

} // namespace

bool looks_like_text(Bytes data) {
    return std::ranges::count_if(piece_at(data, 0, head_size), is_control) == 0 || is_utf16(data);
}

bool is_utf16(Bytes text) {
    const Bytes head = piece_at(text, 0, head_size);
    // A character may start at an even or an odd place, in either byte order.
    std::array<size_t, 2> zeros{};
    std::array<size_t, 2> controls{};
    for (size_t i = 0; i < head.size(); ++i) {
        zeros[i % 2] += head[i] == 0 ? 1U : 0U;
        controls[i % 2] += is_control(head[i]) ? 1U : 0U;
    }
    const size_t high = zeros[0] > zeros[1] ? 0 : 1;
    return zeros[high] > head.size() / 4 && controls[1 - high] <= head.size() / 32;
}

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
    const std::string_view all(reinterpret_cast<const char*>(piece.data()), piece.size());
    size_t count = 0;
    for (size_t at = all.find(word); at != std::string_view::npos; at = all.find(word, at + 1)) {
        ++count;
    }
    return count;
}

} // namespace huff::detail
