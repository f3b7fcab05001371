// Plans for text that is made of records: one for each cutter that may suit it.
#include "transforms/columns/cutters/cutters.hpp"
#include "transforms/columns/writer/block_writer.hpp"
#include "transforms/columns/writer/simplify.hpp"

namespace huff::detail {
namespace {

/// In less text, the columns seldom pay for their descriptions and trees.
constexpr size_t min_section_size = 12 * kib;
/// A section goes on over so many windows that do not look like it, such as one long comment.
constexpr size_t max_gap_windows = 2;
/// Each block learns its dictionaries afresh, so most chunks should be one block. But each field
/// takes some 20 bytes while it is coded, which only the slowest levels spend up to max_fields.
constexpr size_t usual_fields = 256 * kib;
/// This bounds the memory that a block takes in a large chunk.
constexpr size_t max_block_size = 4096 * kib;

/// The bytes from `start` to `end`, less any that have too little padding after them.
Bytes padded_part(Bytes sequence, size_t start, size_t end) {
    end = std::min(end, sequence.size() - std::min(sequence.size(), value_padding));
    return sequence.subspan(start, std::max(start, end) - start);
}

/// The cutters that suit either of two places in the window from `start` to `end`. With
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

/// Windows that hold one kind of text, and how many of them each cutter suits.
class TextSection {
public:
    size_t start = 0;
    size_t end = 0;

    [[nodiscard]] bool empty() const { return windows_ == 0; }

    /// Whether a window with these candidates holds the same kind of text. Most cutters suit many
    /// kinds, so only the one with the surest signs counts: the window's, or the section's.
    [[nodiscard]] bool is_like(CutterSet candidates) const {
        const auto surest = static_cast<size_t>(std::countr_zero(candidates.to_ulong()));
        const auto usual = static_cast<size_t>(
            std::ranges::find_if(votes_, [this](size_t votes) { return 2 * votes > windows_; }) -
            votes_.begin());
        return candidates.any() &&
               (empty() || votes_[surest] > 0 || (usual < cutters.size() && candidates[usual]));
    }

    void add(size_t from, size_t to, CutterSet candidates) {
        start = empty() ? from : start;
        end = to;
        ++windows_;
        for (size_t i = 0; i < cutters.size(); ++i) {
            votes_[i] += candidates[i] ? 1U : 0U;
        }
    }

    /// A cutter that suits only a few windows does so by chance, unless no other suits more.
    [[nodiscard]] bool is_worth_a_trial(size_t cutter) const {
        return !empty() &&
               (4 * votes_[cutter] > windows_ || votes_[cutter] == std::ranges::max(votes_));
    }

private:
    size_t windows_ = 0;
    std::array<size_t, cutters.size()> votes_{};
};

TextSection find_section(Bytes sequence, size_t start, size_t end) {
    TextSection section;
    size_t gap = 0;
    for (size_t at = start; end - at >= min_section_size && gap <= max_gap_windows;) {
        const size_t next = end - at <= max_window_size ? end : at + window_size;
        if (const CutterSet candidates = candidates_in(sequence, at, next, section.empty());
            section.is_like(candidates)) {
            section.add(at, next, candidates);
            gap = 0;
        } else if (!section.empty()) {
            ++gap;
        }
        at = next;
    }
    return section;
}

class Columns final : public Transform {
public:
    std::vector<Plan> plan_section(const Request& /*request*/, Bytes sequence, size_t start,
                                   size_t end) override {
        const TextSection section = find_section(sequence, start, end);
        std::vector<Plan> plans;
        for (size_t i = 0; i < cutters.size(); ++i) {
            if (section.is_worth_a_trial(i)) {
                plans.push_back({.kind = BlockKind::columns,
                                 .start = section.start,
                                 .end = section.end,
                                 .is_rough = true,
                                 .name = cutters[i].name,
                                 .details = &cutters[i]});
            }
        }
        return plans;
    }

    void write(const Plan& plan, const BlockOutput& output) override {
        const size_t capacity =
            (output.request.effort.care == Care::nested ? max_fields : usual_fields) -
            Cut::spare_fields;
        for (size_t start = plan.start; start < plan.end; start += cut_.end()) {
            const size_t size = std::min(plan.end - start, max_block_size);
            const Bytes text = padded_part(output.sequence, start, start + size);
            cut_.reset(std::min(capacity, size));
            plan.as<const Cutter*>()->cut(text, cut_);
            // A cutter that has run out of room leaves the rest to the next block. Otherwise it has
            // left only part of a record, which becomes one last field.
            const bool is_full = cut_.size >= cut_.limit / 2 && size - cut_.end() >= kib;
            fold_constant_fields(cut_, text);
            share_rare_columns(cut_, text);
            join_dependent_columns(cut_, text);
            if (!is_full && cut_.end() < size) {
                cut_.add_field(Cut::stray, size);
            }
            writer_.write(cut_, output.sequence.subspan(start), output);
        }
    }

private:
    Cut cut_;
    ColumnsBlockWriter writer_;
};

} // namespace

std::unique_ptr<Transform> make_columns() {
    return std::make_unique<Columns>();
}

} // namespace huff::detail
