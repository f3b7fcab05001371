// Plans for text that is made of records: one for each cutter that may suit it.
#include "transforms/columns/text_section.hpp"
#include "transforms/columns/writer/block_writer.hpp"
#include "transforms/columns/writer/simplify.hpp"

namespace huff::detail {
namespace {

/// Each block learns its dictionaries afresh, so most chunks should be one block. But each field
/// takes some 20 bytes while it is coded, which only the slowest levels spend up to max_fields.
constexpr size_t usual_fields = 256 * kib;
/// This bounds the memory that a block takes in a large chunk.
constexpr size_t max_block_size = 4096 * kib;

class Columns final : public Transform {
public:
    std::vector<Plan> plan_section(Bytes sequence, size_t start, size_t end) override {
        const TextSection section = find_section(sequence, start, end);
        std::vector<Plan> plans;
        for (size_t i = 0; i < cutters.size(); ++i) {
            if (section.is_worth_a_trial(i)) {
                plans.push_back({.kind = BlockKind::columns,
                                 .start = section.start,
                                 .end = section.end,
                                 .is_rough = true,
                                 .name = cutters[i].name,
                                 .signs = cutters[i].signs,
                                 .details = &cutters[i]});
            }
        }
        return plans;
    }

    void write(const Plan& plan, const BlockOutput& output) override {
        const Cutter* const cutter = plan.as<const Cutter*>();
        const size_t capacity =
            (output.request.effort.care == Care::nested ? max_fields : usual_fields) -
            Cut::spare_fields;
        for (size_t start = plan.start; start < plan.end; start += cut_.end()) {
            const size_t size = std::min(plan.end - start, max_block_size);
            const Bytes text = padded_part(output.sequence, start, start + size);
            cut_.reset(std::min(capacity, size));
            cutter->cut(text, cut_);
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
