#include "transforms/columns/cutters/cutters.hpp"

#include <numeric>

namespace huff::detail {
namespace {

/// A bright picture passes looks_like_text(), which looks only for the bytes below a tab. Its
/// pixels give themselves away by other control bytes, or by being neither lines nor UTF-8.
bool looks_like_pixels(const Glance& glance) {
    constexpr size_t tolerance = 4; // The piece may start and end within a character.
    const auto between = [&](size_t first, size_t last) {
        return std::accumulate(&glance.counts[first], &glance.counts[last] + 1, size_t{0});
    };
    // Escape and the separators after it are left out, since logs and tables may have them.
    const size_t controls = between(0x0E, 0x1A) + glance.counts[0x7F];
    // In UTF-8, a character's first byte announces one, two or three later ones.
    const size_t later_bytes = between(0x80, 0xBF);
    const size_t expected = between(0xC0, 0xFF) + between(0xE0, 0xFF) + between(0xF0, 0xFF);
    const bool is_utf8 = later_bytes <= expected + tolerance && expected <= later_bytes + tolerance;
    const bool has_lines = glance.counts['\n'] + glance.counts['\r'] > 0;
    return !is_utf16(glance.text) && (controls > tolerance || (!has_lines && !is_utf8));
}

} // namespace

CutterSet candidates_for(Bytes text) {
    CutterSet candidates;
    if (looks_like_text(text)) {
        const Glance glance(text);
        if (looks_like_pixels(glance)) {
            return {};
        }
        for (size_t i = 0; i < cutters.size(); ++i) {
            candidates[i] = cutters[i].suits(glance);
        }
    }
    return candidates;
}

} // namespace huff::detail
