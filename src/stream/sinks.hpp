// The library's own sinks.
#pragma once

#include "base/byte_writer.hpp"
#include "base/fail.hpp"

#include <huff/io.hpp>

namespace huff::detail {

class Discard final : public Sink {
public:
    void write(std::span<const std::byte> /*bytes*/) override {}
};

/// Fills memory of a fixed size.
class SpanSink final : public Sink {
public:
    explicit SpanSink(MutableBytes space) : out_(space) {}

    void write(std::span<const std::byte> bytes) override {
        out_.bytes(as_uint8(bytes));
        if (out_.overflowed()) {
            fail_output_too_small();
        }
    }

    [[nodiscard]] Bytes written() const { return out_.written(); }

private:
    ByteWriter out_;
};

} // namespace huff::detail
