// Why this is fast: most gaps and runs are short, so they are copied in fixed steps that may go
// too far. What follows overwrites the excess, and only the end of a block needs exact copies.
#include "transforms/runs/format.hpp"

#include "transforms/block_input.hpp"

namespace huff::detail {
namespace {

constexpr size_t step = 32;
constexpr size_t longest_stepped = 8 * step; // Beyond this, the C library's loops win.
constexpr const char* bad_runs = "runs do not add up to their block";

void wild_copy(uint8_t* to, const uint8_t* from, size_t size, bool may_overshoot) {
    if (!may_overshoot || size > longest_stepped) [[unlikely]] {
        std::memcpy(to, from, size);
        return;
    }
    std::memcpy(to, from, step);
    for (size_t done = step; done < size; done += step) {
        std::memcpy(to + done, from + done, step);
    }
}

void wild_fill(uint8_t* to, uint8_t value, size_t size, bool may_overshoot) {
    if (!may_overshoot || size > longest_stepped) [[unlikely]] {
        std::memset(to, value, size);
        return;
    }
    std::memset(to, value, step);
    for (size_t done = step; done < size; done += step) {
        std::memset(to + done, value, step);
    }
}

size_t read_number(uint8_t symbol, ByteReader& escapes) {
    if (symbol < number_escape) [[likely]] {
        return symbol;
    }
    const uint64_t rest = escapes.varint();
    require(rest < uint64_t{1} << 30, bad_runs); // So that sums cannot wrap.
    return number_escape + static_cast<size_t>(rest);
}

/// Puts the sequences back together. They must fill `out` exactly.
void expand_runs(const RunSequences& sequences, ByteReader& escapes, MutableBytes out) {
    auto [literals, gaps, lengths, values] = sequences;
    for (size_t run = 0; run < gaps.size(); ++run) {
        const size_t gap = read_number(gaps[run], escapes);
        const size_t length = read_number(lengths[run], escapes) + 1;
        require(gap <= literals.size() && gap + length <= out.size(), bad_runs);
        const bool may_overshoot = gap + length + step <= out.size();
        wild_copy(out.data(), literals.data(), gap, may_overshoot);
        wild_fill(out.data() + gap, values[run], length, may_overshoot);
        literals = literals.subspan(gap);
        out = out.subspan(gap + length);
    }
    require(literals.size() == out.size(), bad_runs);
    copy_bytes(literals, out.data());
}

} // namespace

RunExtractor::RunExtractor(Bytes data, Buffer<>& scratch) : data_(data) {
    // Pages that are never touched cost nothing, so each sequence gets room for its worst case.
    const auto areas = carve(scratch, data.size() + step, data.size(), data.size(), data.size());
    literals_ = areas[0].data();
    gaps_ = areas[1].data();
    lengths_ = areas[2].data();
    values_ = areas[3].data();
}

void RunExtractor::flush_run() {
    if (run_start_ == run_end_) {
        return;
    }
    const size_t gap = run_start_ - consumed_;
    const size_t run = run_count_++;
    const uint8_t* const from = &data_[consumed_];
    uint8_t* const to = literals_ + literal_count_;
    literal_count_ += gap;
    consumed_ = run_end_;
    wild_copy(to, from, gap, run_start_ + step <= data_.size());
    gaps_[run] = escapes_.symbol_for(gap);
    lengths_[run] = escapes_.symbol_for(run_end_ - run_start_ - 1);
    values_[run] = from[gap];
}

RunSequences RunExtractor::finish() {
    flush_run();
    const Bytes rest = data_.subspan(consumed_);
    copy_bytes(rest, literals_ + literal_count_);
    return {{literals_, literal_count_ + rest.size()},
            {gaps_, run_count_},
            {lengths_, run_count_},
            {values_, run_count_}};
}

void RunExtractor::write(const BlockOutput& output, KindSet for_gaps_and_values) {
    const RunSequences parts = finish();
    if (parts.values.empty()) { // The pieces of a sample can join into a run that is not there.
        return output.to.write_plain(data_);
    }
    if (parts.values.size() == 1 && parts.literals.empty()) {
        return output.to.begin(BlockKind::repeat, data_.size()).byte(data_[0]);
    }
    ByteWriter& out = output.to.begin(BlockKind::runs, data_.size());
    out.varint(parts.values.size());
    out.varint(parts.literals.size());
    output.write_sequence(parts.literals, KindSet{}, out);
    output.write_sequence(parts.gaps, for_gaps_and_values, out);
    output.write_sequence(parts.lengths, KindSet{}, out);
    output.write_sequence(parts.values, for_gaps_and_values, out);
    escapes_.write(out);
}

void read_runs(const BlockInput& block) {
    const MutableBytes out = block.out();
    const uint64_t runs = block.in.varint();
    const uint64_t literals = block.in.varint();
    require(runs >= 1 && runs <= out.size() && literals <= out.size() - runs, bad_runs);

    const auto count = static_cast<size_t>(runs);
    auto parts =
        carve(block.scratch.parts, static_cast<size_t>(literals) + step, count, count, count);
    parts[0] = parts[0].first(static_cast<size_t>(literals));
    for (const MutableBytes part : parts) {
        block.read_sequence(part);
    }
    expand_runs({parts[0], parts[1], parts[2], parts[3]}, block.in, out);
}

} // namespace huff::detail
