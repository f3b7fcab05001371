// Reading bytes, numbers and bits, never past the end of the input.
#pragma once

#include "reference/decoder.hpp"

namespace huff::reference {

/// Enforces one of the specification's rules.
inline void must(bool holds, const char* rule, Fault otherwise = Fault::damaged) {
    if (!holds) {
        throw Invalid(otherwise, rule);
    }
}

class Reader {
public:
    /// Reading past the end is `overrun`: a file is then truncated, but a body is damaged.
    Reader(View input, Fault overrun) : input_(input), overrun_(overrun) {}

    [[nodiscard]] std::size_t position() const { return position_; }
    [[nodiscard]] bool at_end() const { return position_ == input_.size(); }
    [[nodiscard]] View rest() const { return input_.subspan(position_); }

    View bytes(std::uint64_t count) {
        must(count <= rest().size(), "the input must not end here", overrun_);
        const View taken = rest().first(static_cast<std::size_t>(count));
        position_ += taken.size();
        return taken;
    }

    std::uint8_t u8() { return bytes(1)[0]; }
    std::uint16_t u16() { return static_cast<std::uint16_t>(little_endian(2)); }
    std::uint32_t u32() { return static_cast<std::uint32_t>(little_endian(4)); }
    std::uint64_t u64() { return little_endian(8); }

    std::uint64_t varint() {
        std::uint64_t value = 0;
        for (unsigned shift = 0;; shift += 7) {
            const std::uint64_t byte = u8();
            must(shift < 63 || byte <= 1, "a varint must be below 2^64");
            value |= (byte & 0x7F) << shift;
            if (byte < 0x80) {
                must(byte != 0 || shift == 0, "a varint must be in its shortest form");
                return value;
            }
        }
    }

private:
    std::uint64_t little_endian(unsigned width) {
        std::uint64_t value = 0;
        for (unsigned i = 0; i < width; ++i) {
            value |= std::uint64_t{u8()} << (8 * i);
        }
        return value;
    }

    View input_;
    Fault overrun_;
    std::size_t position_ = 0;
};

enum class BitOrder { highest_first, lowest_first };

/// One bit string: a tree, a serial payload, a pivot field or raw bits.
class BitReader {
public:
    BitReader(Reader& in, BitOrder order) : in_(in), order_(order) {}

    unsigned bit() {
        if (unread_ == 0) {
            byte_ = in_.u8();
            unread_ = 8;
        }
        --unread_;
        return (byte_ >> (order_ == BitOrder::highest_first ? unread_ : 7 - unread_)) & 1;
    }

    /// A number's bits come in the same order as a byte's.
    unsigned bits(unsigned count) {
        unsigned value = 0;
        for (unsigned i = 0; i < count; ++i) {
            value |= bit() << (order_ == BitOrder::highest_first ? count - 1 - i : i);
        }
        return value;
    }

    void finish() { must(bits(unread_) == 0, "padding bits must be zero"); }

private:
    Reader& in_;
    BitOrder order_;
    unsigned byte_ = 0;
    unsigned unread_ = 0;
};

/// Raw bits whose number is given beforehand, and which must be used up exactly.
class CountedBits {
public:
    CountedBits(Reader& in, std::uint64_t count)
        : bytes_(in.bytes((count + 7) / 8)), count_(count) {}

    std::uint64_t bits(unsigned count) {
        must(count <= count_ - position_, "raw bits must exist");
        std::uint64_t value = 0;
        for (unsigned i = 0; i < count; ++i, ++position_) {
            value |= (std::uint64_t{bytes_[position_ / 8]} >> position_ % 8) % 2 << i;
        }
        return value;
    }

    void finish() const {
        must(position_ == count_, "raw bits must be used up");
        must(count_ % 8 == 0 || bytes_.back() >> count_ % 8 == 0, "padding bits must be zero");
    }

private:
    View bytes_;
    std::uint64_t count_;
    std::uint64_t position_ = 0;
};

/// The signed difference that trees and the word-delta filter write as 0, 1, 2, 3, ...
inline std::int64_t to_signed(std::int64_t value) {
    return value % 2 == 0 ? value / 2 : -(value + 1) / 2;
}

} // namespace huff::reference
