// Bit streams, most significant bit first, padded with zeros to a whole byte.
#pragma once

#include "base/byte_reader.hpp"
#include "base/byte_writer.hpp"

namespace huff::detail {

class BitWriter {
public:
    explicit BitWriter(ByteWriter& out) : target_(out), out_(out) {}

    void put(uint32_t bits, unsigned length) {
        assert(length <= 32 && uint64_t{bits} >> length == 0);
        pending_ = pending_ << length | bits;
        pending_length_ += length;
        if (pending_length_ >= 32) {
            pending_length_ -= 32;
            out_.number(__builtin_bswap32(static_cast<uint32_t>(pending_ >> pending_length_)));
        }
    }

    void finish() {
        put(0, (0 - pending_length_) % 8);
        while (pending_length_ > 0) {
            pending_length_ -= 8;
            out_.byte(static_cast<uint8_t>(pending_ >> pending_length_));
        }
        target_ = out_;
    }

private:
    ByteWriter& target_;
    ByteWriter out_; // A copy, which the compiler can keep in registers.
    uint64_t pending_ = 0;
    unsigned pending_length_ = 0;
};

/// Reads zeros past the end of its input, so that loops need no bounds check. finish() checks once
/// for all of them.
class BitReader {
public:
    static constexpr unsigned peek_length = 57;

    explicit BitReader(ByteReader& in) : in_(in), bytes_(in.rest()) {}

    /// The next peek_length bits or more, at the top of the word.
    [[nodiscard]] uint64_t peek() const {
        const size_t offset = position_ / 8;
        uint64_t word = 0;
        if (offset + sizeof word <= bytes_.size()) [[likely]] {
            word = load<uint64_t>(&bytes_[offset]);
        } else {
            for (size_t i = offset; i < bytes_.size(); ++i) {
                word |= uint64_t{bytes_[i]} << (8 * (i - offset));
            }
        }
        return __builtin_bswap64(word) << (position_ % 8);
    }

    void skip(size_t length) { position_ += length; }

    uint32_t get(unsigned length) {
        assert(length <= 32);
        const auto bits = static_cast<uint32_t>(peek() >> 32 >> (32 - length));
        skip(length);
        return bits;
    }

    /// Enforces a rule, but blames the end of the input if that is what broke it.
    void expect(bool holds, const char* cause) const {
        if (!holds) [[unlikely]] {
            if (position_ > 8 * bytes_.size()) {
                in_.fail_overrun();
            }
            fail_damaged(cause);
        }
    }

    void finish() {
        in_.take(bytes_for_bits(position_));
        require(get(static_cast<unsigned>((0 - position_) % 8)) == 0, "padding bits are not zero");
    }

private:
    ByteReader& in_;
    Bytes bytes_;
    size_t position_ = 0;
};

} // namespace huff::detail
