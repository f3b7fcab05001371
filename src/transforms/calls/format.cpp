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
                (word & 0xFC000000) | ((word + sign * (position / 4)) & 0x03FFFFFF);
            const uint32_t page =
                ((word >> 29 & 3) | (word >> 3 & 0x1FFFFC)) + sign * (position / 4096);
            const uint32_t address =
                (word & 0x9F00001F) | (page & 3) << 29 | (page & 0x1FFFFC) << 3;
            store(code + 4 * i, is_arm_call(word)                   ? call
                                : (word & 0x9F000000) == 0x90000000 ? address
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
