#include "transforms/calls/format.hpp"

#include "kernels/newer_instructions.hpp"
#include "transforms/block_input.hpp"
#include "transforms/list.hpp"

namespace huff::detail {
namespace {

/// `sign` is 1 or -1.
void filter_x86(uint8_t* block, CodeRange range, uint32_t sign) {
    for_each_x86_call(block, range.start, range.end, [=](size_t position) {
        uint8_t* const at = block + position + 1;
        const uint32_t target = load<uint32_t>(at) + sign * static_cast<uint32_t>(position);
        // The sum wraps at 25 bits, so that it is a near call again.
        store(at, static_cast<int32_t>(target << 7) >> 7);
    });
}

constexpr uint32_t bl_distance_mask = 0x03FFFFFF;
constexpr uint32_t adrp_opcode_mask = 0x9F000000;
constexpr uint32_t adrp_opcode = 0x90000000;
constexpr uint32_t arm_register_mask = 0x1F;
/// ADRP's distance has 21 bits. The lowest two stand at bit 29, and these others at bit 5.
constexpr uint32_t adrp_high_mask = 0x1FFFFC;

/// BL counts in instructions. ADRP, with which code reaches its data, counts in pages of 4 KiB.
void filter_arm(uint8_t* block, CodeRange range, uint32_t sign) {
    with_newer_instructions([=] {
        uint8_t* const code = block + range.start;
        const auto first = static_cast<uint32_t>(range.start);
        const size_t count = (range.end - range.start) / 4;
        for (size_t i = 0; i < count; ++i) {
            const auto word = load<uint32_t>(code + 4 * i);
            const uint32_t position = first + 4 * static_cast<uint32_t>(i);
            const uint32_t call =
                (word & ~bl_distance_mask) | ((word + sign * (position / 4)) & bl_distance_mask);
            const uint32_t page =
                ((word >> 29 & 3) | (word >> 3 & adrp_high_mask)) + sign * (position / 4096);
            const uint32_t address = (word & (adrp_opcode_mask | arm_register_mask)) |
                                     (page & 3) << 29 | (page & adrp_high_mask) << 3;
            store(code + 4 * i, is_arm_call(word)                          ? call
                                : (word & adrp_opcode_mask) == adrp_opcode ? address
                                                                           : word);
        }
    });
}

} // namespace

void filter_calls(MutableBytes block, CodeRange range, Direction direction) {
    assert(range.start <= range.end && range.end <= block.size());
    (range.machine == Machine::x86_64 ? filter_x86 : filter_arm)(
        block.data(), range, direction == Direction::to_absolute ? 1 : UINT32_MAX);
}

void read_calls(const BlockInput& block) {
    const MutableBytes out = block.out();
    block.read_sequence(out);
    const uint64_t count = block.in.varint();
    require(count >= 1, "a calls block has no range");
    for (uint64_t i = 0, end = 0; i < count; ++i) {
        const uint8_t machine = block.in.byte();
        if (machine > static_cast<uint8_t>(Machine::arm64)) {
            fail_newer("machine", machine);
        }
        const uint64_t gap = block.in.varint();
        const uint64_t size = block.in.varint();
        require(gap <= out.size() - end && size <= out.size() - end - gap,
                "a range of code does not fit its block");
        end += gap + size;
        filter_calls(out,
                     {static_cast<size_t>(end - size), static_cast<size_t>(end), Machine{machine}},
                     Direction::to_relative);
    }
}

} // namespace huff::detail
