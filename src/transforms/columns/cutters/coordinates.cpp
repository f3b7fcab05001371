// Long lists of points, such as the paths of SVG and the outlines in KML, GML and WKT. Each
// coordinate lies close to the same one of the point before, so x, y and z get a column each.
#include "transforms/columns/cutters/cutters.hpp"
#include "transforms/columns/cutters/token_cutter.hpp"

namespace huff::detail {
namespace {

class CoordinateLexer {
public:
    /// A comma leads to the next coordinate of a point. A space, or no gap at all, does so only
    /// after x. Anything else starts a point.
    static constexpr size_t next_place(size_t place, Bytes prefix, ValueKind /*kind*/) {
        constexpr size_t last_place = 3;
        if (prefix.size() == 1 && prefix[0] == ',') {
            return std::min(place + 1, last_place);
        }
        return place == 0 && (prefix.empty() || (prefix.size() == 1 && prefix[0] == ' ')) ? 1 : 0;
    }

    CoordinateLexer(Bytes text, Cut& cut) : text_(text) {
        std::tie(digits_, others_) = cut.marks.scan(
            text, {ByteSet("0123456789")}, {.set = ByteSet("0123456789"), .is_inverted = true});
    }

    [[nodiscard]] FoundValue find_value(size_t at, ValueKind /*last*/) const {
        // Longer prefixes are markup, whose last few bytes name an attribute.
        constexpr size_t min_markup_size = 8;
        constexpr size_t name_size = 4;
        size_t start = digits_.next(at);
        start -= start > at && text_[start - 1] == '.' ? 1U : 0U;
        start -= start > at && text_[start - 1] == '-' ? 1U : 0U;
        const Bytes prefix = text_.subspan(at, start - at);
        return {start, ValueKind::bare,
                prefix.size() >= min_markup_size ? prefix.last(name_size) : Bytes{}};
    }

    [[nodiscard]] bool starts_value(size_t at, ValueKind /*kind*/) const {
        const uint8_t* next = text_.data() + at;
        next += *next == '-' ? 1 : 0;
        return is_digit(next[*next == '.' ? 1 : 0]);
    }

    [[nodiscard]] size_t value_end(size_t start, ValueKind /*kind*/) const {
        const size_t whole_end = others_.next(start + (text_[start] == '-' ? 1 : 0));
        const bool has_point = whole_end < text_.size() && text_[whole_end] == '.';
        return has_point ? others_.next(whole_end + 1) : whole_end;
    }

private:
    Bytes text_;
    Marks digits_;
    Marks others_;
};

} // namespace

bool suits_coordinates(const Glance& glance) {
    const Histogram& counts = glance.counts;
    const size_t in_numbers =
        glance.digits + counts['.'] + counts['-'] + counts[','] + counts[' '] + counts['\n'];
    const bool is_numbers =
        3 * glance.digits >= glance.piece.size() && 4 * in_numbers >= 3 * glance.piece.size();
    // Tables and JSON are numbers too. But they have short lines, or quotes, or far more commas
    // than spaces, where a list of points has a space after each.
    constexpr size_t min_lines_of_table = 4;
    return is_numbers && counts['\n'] < min_lines_of_table && 4 * counts['"'] < counts[' '] &&
           counts[','] < 4 * counts[' '];
}

void cut_coordinates(Bytes text, Cut& cut) {
    cut_tokens<CoordinateLexer>(text, cut);
}

} // namespace huff::detail
