// Plans for machine code. Code is recognised by what the filter would gain, and not by a file's
// header: in a static library the distances are all still zero, and the filter would only make them
// differ.
#include "transforms/transform.hpp"
#include "base/scatter.hpp"
#include "transforms/calls/format.hpp"

#include <algorithm>
#include <utility>
#include <vector>

namespace huff::detail {
namespace {

/// The filter is switched on or off for stretches of this size.
constexpr size_t stretch_size = 32 * kib;
/// The calls in this much of a stretch decide that.
constexpr size_t judged_size = 8 * kib;
/// Before that, every second stretch is checked for typical opcodes in this many bytes. Most data
/// fails the check, and costs no more time.
constexpr size_t glance_size = 512;
/// A range starts where the filter makes this many more calls repeat. Each saves about two bytes,
/// and fewer may be chance.
constexpr int min_gain = 3;

struct Architecture {
    Machine machine;
    size_t alignment; ///< Of ARM's instructions, as a remainder by 4.
};

/// Whether a few bytes have the opcodes that code of some machine is full of.
std::optional<Architecture> glance_at(Bytes block, size_t start) {
    const Bytes bytes = piece_at(block, start, glance_size);
    // Moves are half of all code. On x86 most start with the prefix REX.W. On ARM, the last byte
    // marks a 64-bit load or store, or a move between registers.
    constexpr uint8_t rex_w = 0x48;
    constexpr uint8_t arm_load_store = 0xF9;
    constexpr uint8_t arm_move = 0xAA;
    if (count_of(rex_w, bytes) >= bytes.size() / 64 && count_of(x86_call, bytes) >= 2 &&
        count_of(0, bytes) >= bytes.size() / 64) {
        return Architecture{Machine::x86_64, 0};
    }
    if (count_of(arm_load_store, bytes) + count_of(arm_move, bytes) < bytes.size() / 32) {
        return std::nullopt;
    }
    std::array<size_t, 4> by_place{};
    for (size_t i = 0; i < bytes.size(); ++i) {
        by_place[(start + i + 1) % 4] +=
            bytes[i] == arm_load_store || bytes[i] == arm_move ? 1U : 0U;
    }
    return Architecture{Machine::arm64,
                        static_cast<size_t>(std::ranges::max_element(by_place) - by_place.begin())};
}

/// Measures what the filter gains: the calls that repeat an earlier target, less those that already
/// repeat an earlier distance.
class GainMeter {
public:
    int gain_in(Bytes block, size_t start, size_t end, Architecture code) {
        int gain = 0;
        const auto weigh = [&](uint32_t distance, size_t position) {
            gain += is_known(targets_, distance + static_cast<uint32_t>(position)) -
                    is_known(distances_, distance);
        };
        if (code.machine == Machine::x86_64) {
            for_each_x86_call(block.data(), start, end, [&](size_t position) {
                weigh(load<uint32_t>(&block[position + 1]), position);
            });
            return gain;
        }
        for (size_t at = start + code.alignment; at + 4 <= end; at += 4) {
            if (const auto word = load<uint32_t>(&block[at]); is_arm_call(word)) {
                weigh(static_cast<uint32_t>(static_cast<int32_t>(word << 6) >> 6), at / 4);
            }
        }
        return gain;
    }

private:
    using Table = std::array<uint32_t, kib>;

    static int is_known(Table& table, uint32_t number) {
        return std::exchange(table[scatter(number, table.size())], number) == number ? 1 : 0;
    }

    Table targets_{};
    Table distances_{};
};

/// Not inlined, so that the meter is off the stack before anything is written.
[[gnu::noinline]] std::vector<CodeRange> find_code(Bytes block) {
    std::vector<CodeRange> ranges;
    std::optional<GainMeter> meter;
    std::optional<Architecture> code;
    for (size_t start = 0; start < block.size(); start += stretch_size) {
        const size_t end = std::min(block.size(), start + stretch_size);
        const size_t judged = start + (end - start) / 8 * 4; // The middle, at a whole instruction.
        const bool goes_on = !ranges.empty() && ranges.back().end + 4 > start;
        if (!goes_on && (code || start % (2 * stretch_size) == 0)) {
            code = glance_at(block, judged);
        }
        if (!code) {
            continue;
        }
        const size_t judged_end = std::min(end, judged + judged_size);
        const int gain =
            (meter ? *meter : meter.emplace()).gain_in(block, judged / 4 * 4, judged_end, *code);
        if (goes_on && gain > 0) {
            ranges.back().end = end;
        } else if (gain >= min_gain) {
            ranges.push_back({start + code->alignment, end, code->machine});
        }
    }
    return ranges;
}

class Calls final : public Transform {
public:
    /// The section is all the data, so that matches still reach across the edges of the code.
    std::vector<Plan> plan_section(Bytes sequence, size_t start, size_t end) override {
        if (end - start < judged_size) {
            return {};
        }
        std::vector<CodeRange> ranges = find_code(sequence.subspan(start, end - start));
        if (ranges.empty()) {
            return {};
        }
        return {Plan{
            .kind = BlockKind::calls, .start = start, .end = end, .details = std::move(ranges)}};
    }

    void write(const Plan& plan, const BlockOutput& output) override {
        const auto& ranges = plan.as<std::vector<CodeRange>>();
        Buffer<> space; // The blocks inside use `output.scratch`.
        const MutableBytes filtered = space.get(plan.end - plan.start);
        copy_bytes(output.bytes_of(plan), filtered.data());
        for (const CodeRange& range : ranges) {
            filter_calls(filtered, range, Direction::to_absolute);
        }
        ByteWriter& out = output.to.begin(BlockKind::calls, filtered.size());
        output.write_sequence(filtered, output.request.allowed, out);
        out.varint(ranges.size());
        size_t end = 0;
        for (const CodeRange& range : ranges) {
            out.byte(static_cast<uint8_t>(range.machine));
            out.varint(range.start - std::exchange(end, range.end));
            out.varint(range.end - range.start);
        }
    }
};

} // namespace

std::unique_ptr<Transform> make_calls() {
    return std::make_unique<Calls>();
}

} // namespace huff::detail
