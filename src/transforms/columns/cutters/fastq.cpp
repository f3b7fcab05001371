// FASTQ: records of four lines, which are a heading, the bases, a plus, and a quality for each
// base.
#include "transforms/columns/cutters/cutters.hpp"

#include <optional>

namespace huff::detail {
namespace {

/// A heading is cut at spaces and colons into at most so many fields.
constexpr size_t heading_fields = 24;
static_assert(heading_fields + 4 < Cut::spare_fields);

/// The ends of the four lines of the record at `start`, if there is a whole one.
std::optional<std::array<size_t, 4>> record_at(Bytes text, size_t start) {
    if (start >= text.size() || text[start] != '@') {
        return std::nullopt;
    }
    std::array<size_t, 4> ends{};
    for (size_t& end : ends) {
        end = line_end(text, start);
        start = end + 1;
    }
    const bool is_record =
        ends[3] < text.size() && text[ends[1] + 1] == '+' && ends[1] - ends[0] == ends[3] - ends[2];
    return is_record ? std::optional(ends) : std::nullopt;
}

} // namespace

bool suits_fastq(const Glance& glance) {
    Bytes text = glance.text;
    for (size_t line = 0; line < 4 && !text.empty(); ++line) {
        text = after_line(text);
        if (record_at(text, 0)) {
            return true;
        }
    }
    return false;
}

void cut_fastq(Bytes text, Cut& cut) {
    // Every prefix is a piece of this.
    static constexpr std::array<uint8_t, 5> prefix_text{'\r', '\n', '@', ' ', ':'};
    // Each line has two prefixes in a row: for LF before it, and for CR LF.
    const auto add_line = [&cut](size_t size) {
        const uint16_t column = cut.add_column();
        const uint16_t prefix = cut.add_prefix(Bytes(prefix_text).subspan(1, size), column);
        cut.add_prefix(Bytes(prefix_text).first(size + 1), column);
        return prefix;
    };
    const uint16_t heading = add_line(2);
    // Each field of a heading has two as well: for a space before it, and for a colon.
    const auto heading_rest = static_cast<uint16_t>(cut.prefixes.size());
    for (size_t i = 0; i < heading_fields; ++i) {
        const uint16_t column = cut.add_column();
        cut.add_prefix(Bytes(prefix_text).subspan(3, 1), column);
        cut.add_prefix(Bytes(prefix_text).subspan(4, 1), column);
    }
    const uint16_t plus = add_line(1);
    const std::array<uint16_t, 3> other_lines{add_line(1), plus, add_line(1)};

    // The newline ends the search in a heading that has no separator.
    static constexpr ByteSet separators(" :\n");
    const Marks gaps = cut.marks.scan(text, separators);
    size_t has_return = 0;
    const auto end_line = [&](uint16_t prefix, size_t end) {
        has_return = text[end - 1] == '\r' && end - 1 > cut.end() ? 1 : 0;
        cut.add_field(prefix, end - has_return);
    };
    for (size_t end = line_end(text, 1); end < text.size() && cut.size < cut.limit;) {
        if (cut.size == 0) {
            end_line(Cut::stray, end);
        }
        const auto ends = record_at(text, end + 1);
        if (!ends) {
            end = line_end(text, end + 1);
            if (end < text.size()) {
                end_line(Cut::stray, end);
            }
            continue;
        }
        auto prefix = static_cast<uint16_t>(heading + has_return);
        for (size_t i = 0, at = gaps.next(end + 2); i < heading_fields && at < (*ends)[0];
             ++i, at = gaps.next(at + 1)) {
            cut.add_field(prefix, at);
            prefix = static_cast<uint16_t>(heading_rest + 2 * i + (text[at] == ':' ? 1 : 0));
        }
        end_line(prefix, (*ends)[0]);
        for (size_t line = 0; line < other_lines.size(); ++line) {
            end_line(static_cast<uint16_t>(other_lines[line] + has_return), (*ends)[line + 1]);
        }
        end = (*ends)[3];
        ++cut.lines;
    }
}

} // namespace huff::detail
