// "Calls".
#include "reference/blocks.hpp"

namespace huff::reference {
namespace {

std::uint32_t word_at(const Bytes& bytes, std::size_t at) {
    return Reader(View(bytes).subspan(at), Fault::damaged).u32();
}

void set_word_at(Bytes& bytes, std::size_t at, std::uint64_t word) {
    for (std::size_t i = 0; i < 4; ++i) {
        bytes[at + i] = static_cast<std::uint8_t>(word >> (8 * i));
    }
}

void undo_x86(Bytes& bytes, std::size_t start, std::size_t end) {
    for (std::size_t i = start; i + 5 <= end;) {
        if (bytes[i] != 0xE8) {
            i += 1;
            continue;
        }
        if (bytes[i + 4] == 0x00 || bytes[i + 4] == 0xFF) {
            const std::uint64_t x = (word_at(bytes, i + 1) - i) % (1U << 25);
            set_word_at(bytes, i + 1, x >= 1U << 24 ? x | 0xFE00'0000 : x);
        }
        i += 5;
    }
}

void undo_arm64(Bytes& bytes, std::size_t start, std::size_t end) {
    for (std::size_t i = start; i + 4 <= end; i += 4) {
        const std::uint64_t w = word_at(bytes, i);
        if (w >> 26 == 0b100101) {
            set_word_at(bytes, i, (w >> 26 << 26) + (w - i / 4) % (1U << 26));
        } else if (w >> 31 == 1 && (w >> 24) % 32 == 0b10000) {
            const std::uint64_t page = (w >> 29) % 4 + 4 * ((w >> 5) % (1U << 19));
            const std::uint64_t x = (page - i / 4096) % (1U << 21);
            set_word_at(bytes, i, (w & 0x9F00'001F) + (x % 4 << 29) + (x / 4 << 5));
        }
    }
}

} // namespace

Bytes read_calls(Reader& in, std::size_t size, const Context& inner) {
    Bytes out = read_sequence(in, size, inner);
    const std::uint64_t ranges = in.varint();
    must(ranges >= 1, "there must be a range");
    std::size_t end = 0;
    for (std::uint64_t range = 0; range < ranges; ++range) {
        const unsigned machine = in.u8();
        must(machine <= 1, "the machine is reserved", Fault::newer_format);
        inner.used.insert(machine == 0 ? "x86-64" : "arm64");
        const std::uint64_t gap = in.varint();
        const std::uint64_t length = in.varint();
        must(gap <= size - end && length <= size - end - gap, "a range must lie within its block");
        const std::size_t start = end + gap;
        end = start + length;
        (machine == 0 ? undo_x86 : undo_arm64)(out, start, end);
    }
    return out;
}

} // namespace huff::reference
