#include "transforms/text.hpp"

#include <algorithm>
#include <array>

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
    if (count_of(0, head) <= head.size() / 4) {
        return false;
    }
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

} // namespace huff::detail
