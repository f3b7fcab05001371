// Plans for text that is made of records.
#include "transforms/columns/write.hpp"

namespace huff::detail {
namespace {

/// In less text, the columns seldom pay for their descriptions and trees.
constexpr size_t min_section_size = 12 * kib;
/// A section goes on over so many windows that do not look like it, such as one long comment.
constexpr size_t max_gap_windows = 2;
/// With this many fields the arrays of a block stay near the cache, and the encoder small.
constexpr size_t usual_fields = 112 * kib;
/// This bounds the memory that a block takes in a large chunk.
constexpr size_t max_block_size = 4096 * kib;

void cut_as(Syntax syntax, Bytes text, Cut& cut) {
    if (syntax.family == Syntax::Family::table) {
        cut_table(text, syntax, cut);
    } else if (syntax.family == Syntax::Family::fastq) {
        cut_fastq(text, cut);
    } else {
        cut_tokens(text, syntax.family, cut);
    }
}

/// The bytes from `start` to `end`, less any that have too little padding after them.
Bytes padded_part(Bytes sequence, size_t start, size_t end) {
    end = std::min(end, sequence.size() - std::min(sequence.size(), value_padding));
    return sequence.subspan(start, std::max(start, end) - start);
}

/// Records inside records are cut twice, which takes three times as long as matches do, both to
/// encode and to decode.
bool is_affordable(Syntax syntax, const Effort& effort) {
    return !syntax.has_nested_records || effort.care > Care::quick;
}

/// Whether the same syntax shows further on in `text`. Source code has tables here and there, but
/// they seldom fill a window.
bool goes_on(Syntax syntax, Bytes text, const Request& request) {
    const auto is_alike = [&](size_t start) {
        return detect_syntax(text.subspan(start), request.parent.has_value()) == syntax;
    };
    return request.effort.care > Care::quick || is_alike(text.size() / 3) ||
           is_alike(text.size() * 2 / 3);
}

class Columns final : public Transform {
public:
    std::optional<Plan> plan_section(const Request& request, Bytes sequence, size_t start,
                                     size_t end) override {
        std::optional<Plan> section;
        size_t gap = 0;
        for (size_t at = start; end - at >= min_section_size && gap <= max_gap_windows;) {
            const size_t next = end - at <= max_window_size ? end : at + window_size;
            // The start of a file often holds a title or a licence, so the look starts further in.
            const Bytes text = padded_part(sequence, at + (next - at) / 4, next);
            const std::optional<Syntax> syntax = detect_syntax(text, request.parent.has_value());
            if (section && syntax == section->as<Syntax>()) {
                section->end = next;
                gap = 0;
            } else if (section) {
                ++gap;
            } else if (syntax && is_affordable(*syntax, request.effort) &&
                       goes_on(*syntax, text, request) && has_records(*syntax, text)) {
                section = Plan{.kind = BlockKind::columns,
                               .start = at,
                               .end = next,
                               .is_rough = true,
                               .details = *syntax};
            }
            at = next;
        }
        return section;
    }

    void write(const Plan& plan, const BlockOutput& output) override {
        const size_t capacity =
            (output.request.effort.care == Care::nested ? max_fields : usual_fields) -
            Cut::spare_fields;
        for (size_t start = plan.start; start < plan.end; start += cut_.end()) {
            const size_t size = std::min(plan.end - start, max_block_size);
            cut_.reset(std::min(capacity, size));
            cut_as(plan.as<Syntax>(), padded_part(output.sequence, start, start + size), cut_);
            // A cutter that has run out of room leaves the rest to the next block. Otherwise it has
            // left only part of a record, which becomes one last field.
            const bool is_full = cut_.size >= cut_.limit / 2 && size - cut_.end() >= kib;
            if (!is_full && cut_.end() < size) {
                cut_.add_field(Cut::stray, size);
            }
            writer_.write(cut_, output.sequence.subspan(start), output);
        }
    }

private:
    /// Web pages and source code can look like XML or JSON, but their names follow no order.
    bool has_records(Syntax syntax, Bytes text) {
        if (syntax.family == Syntax::Family::table || syntax.family == Syntax::Family::fastq) {
            return true;
        }
        text = piece_at(text, 0, syntax.family == Syntax::Family::json ? 16 * kib : 4 * kib);
        cut_.reset(kib);
        const size_t guessed = cut_tokens(text, syntax.family, cut_);
        return 2 * guessed > cut_.size;
    }

    Cut cut_;
    ColumnsBlockWriter writer_;
};

} // namespace

std::unique_ptr<Transform> make_columns() {
    return std::make_unique<Columns>();
}

} // namespace huff::detail
