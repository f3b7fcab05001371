// Bounds-checked parsing. Every byte of untrusted input is taken through this class.
#pragma once

#include "base/bytes.hpp"
#include "base/fail.hpp"

namespace huff::detail {

class ByteReader {
public:
    /// What ends the bytes. A chunk's body has a known size, so running out of it means damage.
    /// Running out of the input means that it was cut short.
    enum class Limit { chunk, input };

    explicit ByteReader(Bytes bytes, Limit limit = Limit::chunk) : rest_(bytes), limit_(limit) {}

    [[nodiscard]] Bytes rest() const { return rest_; }

    Bytes take(size_t size) {
        if (size > rest_.size()) [[unlikely]] {
            fail_overrun();
        }
        const Bytes taken = rest_.first(size);
        rest_ = rest_.subspan(size);
        return taken;
    }

    /// The bytes that hold `count` bits, lowest first.
    Bytes take_bits(size_t count) {
        const Bytes bytes = take(bytes_for_bits(count));
        require(count == 0 || bytes.back() >> (count + 8 - 8 * bytes.size()) == 0,
                "padding bits are not zero");
        return bytes;
    }

    template <class Number>
    Number number() {
        return load<Number>(take(sizeof(Number)).data());
    }

    uint8_t byte() { return number<uint8_t>(); }

    /// Seven bits per byte, lowest first; the top bit says that more follow.
    uint64_t varint() {
        uint64_t value = 0;
        for (unsigned shift = 0;; shift += 7) {
            const uint8_t next = byte();
            require(shift < 63 || next == 1, "a number does not fit 64 bits");
            value |= uint64_t{next & 0x7FU} << shift;
            if (next < 0x80) {
                require(next != 0 || shift == 0, "a number is not in its shortest form");
                return value;
            }
        }
    }

    /// A varint that the format allows only from `least` to `most`.
    size_t varint_within(size_t least, size_t most, const char* cause) {
        const uint64_t value = varint();
        require(value >= least && value <= most, cause);
        return static_cast<size_t>(value);
    }

    [[noreturn]] void fail_overrun() const {
        if (limit_ == Limit::input) {
            fail_truncated();
        }
        fail_damaged("a block runs past the end of its chunk");
    }

private:
    Bytes rest_;
    Limit limit_;
};

} // namespace huff::detail
