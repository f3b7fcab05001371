#include "transforms/columns/text_section.hpp"

#include "transforms/region.hpp"

namespace huff::detail {
namespace {

/// In less text, the columns seldom pay for their descriptions and trees.
constexpr size_t min_section_size = 12 * kib;
/// A section goes on over so many regions that do not look like it, such as one long comment.
constexpr size_t max_gap_regions = 2;

/// Once two regions in a row are alike, the section grows by so many at a time for as long as the
/// last of them is like it too.
constexpr size_t leap_regions = 4;

/// The cutters that suit either of two places in the region from `start` to `end`. With
/// `is_strict`, none does unless both places look like records.
CutterSet candidates_in(Bytes sequence, size_t start, size_t end, bool is_strict) {
    // The start of a file often holds a title or a licence, so the look starts further in.
    const Bytes text = padded_part(sequence, start + (end - start) / 4, end);
    const CutterSet first = candidates_for(text);
    if (is_strict && first.none()) {
        return {};
    }
    const CutterSet second = candidates_for(text.subspan(text.size() / 2));
    return is_strict && second.none() ? second : first | second;
}

} // namespace

TextSection find_section(Bytes sequence, size_t start, size_t end) {
    TextSection section;
    size_t gap = 0;
    size_t alike = 0;
    for (size_t at = start; end - at >= min_section_size && gap <= max_gap_regions;) {
        const size_t step = alike >= 2 ? leap_regions * region_size : region_size;
        const size_t next = end - at <= step + max_region_size - region_size ? end : at + step;
        const size_t last_region = next - at > max_region_size ? next - region_size : at;
        if (const CutterSet candidates =
                candidates_in(sequence, last_region, next, section.empty());
            section.is_like(candidates)) {
            section.add(at, next, candidates);
            gap = 0;
            ++alike;
        } else {
            alike = 0;
            if (last_region > at) {
                continue; // The end of the section lies in this leap.
            }
            gap += section.empty() ? 0U : 1U;
        }
        at = next;
    }
    return section;
}

} // namespace huff::detail
